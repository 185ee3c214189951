"""The docstrings of the public functions name every argument, as the reference is made of them."""

import inspect
import re

import pytest

import rootcount as rc
from rootcount.algebra.formulas import Formula
from rootcount.results.connection.matrix import ConnectionMatrix

PUBLIC = [getattr(module, name) for module in (rc, rc.algebra) for name in module.__all__]
PUBLIC += [
    member
    for cls in (rc.Counts, ConnectionMatrix, Formula)
    for name, member in inspect.getmembers(cls)
    if not name.startswith("_")
]
PUBLIC.remove(rc.read_all)  # It refers to `read` for their many shared keywords.


@pytest.mark.parametrize("function", list(filter(inspect.isfunction, PUBLIC)))
def test_every_argument_is_named(function):
    prose = inspect.getdoc(function).partition(">>>")[0]
    arguments = inspect.signature(function).parameters.keys() - {"self"}
    assert [name for name in arguments if not re.search(rf"\b{name}\b", prose)] == []
