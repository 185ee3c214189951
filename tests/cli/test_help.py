import re

import pytest

from rootcount.cli.app import program
from rootcount.readers.options import FORMATS


@pytest.mark.parametrize("command", program().commands)
def test_help_is_in_words(run, command):
    shown = run(f"{command} --help")
    assert (shown.status, "Options:" in shown.out) == (0, True)
    assert not re.findall(r"<[a-z0-9| ]+>|x[<>]=?\d|\[\]|; \]", shown.out)
    if "--format" in shown.out:
        assert set(FORMATS) <= set(re.findall(r"[\w-]+", shown.out))
