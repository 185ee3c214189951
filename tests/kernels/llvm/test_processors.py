"""Kernels are right on processors without this one's vector instructions."""

import platform
from pathlib import Path

import pytest

PROJECT = Path(__file__).parents[3]
_TESTS = """
import sys, pytest
from rootcount.kernels.llvm import jit
jit._processor = lambda: (sys.argv[1], "")
sys.exit(pytest.main(["-q", "-p", "no:cacheprovider", *sys.argv[2:]]))
"""
_QUICK = [
    "tests/run/prepare/test_choices.py",
    "tests/kernels/routines/test_solver.py",
    "-k",
    "any_width or any_recipe",
]
_DIGESTS = [
    "tests/counting/test_reference.py",
    "tests/directed/test_directed_census.py::test_real_graphs",
]

pytestmark = pytest.mark.skipif(platform.machine() != "x86_64", reason="it names x86-64 models")


@pytest.mark.parametrize(
    ("model", "tests"),
    [
        ("x86-64", _QUICK),
        pytest.param("haswell", [*_DIGESTS, "-m", ""], marks=pytest.mark.slow),
    ],
)
def test_a_processor_without_avx_512(model, tests, start):
    process = start("-c", _TESTS, model, *tests, cwd=PROJECT)
    out, _ = process.communicate()
    assert process.returncode == 0, out
