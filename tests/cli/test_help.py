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


def test_the_list_of_commands_cuts_no_summary_short(run):
    assert "..." not in run("--help").out.partition("Commands:")[2]


@pytest.mark.parametrize(
    ("command", "usage"),
    [("count", "GRAPH PATTERN..."), ("census", "GRAPH..."), ("similar", "GRAPH [OTHER]")],
)
def test_the_usage_line_names_the_arguments(run, command, usage):
    assert run(f"{command} -h").out.startswith(f"Usage: rootcount {command} [OPTIONS] {usage}\n")


def test_the_help_of_matrix_names_its_own_format(run):
    assert "Write a .mtx, .csv" in " ".join(run("matrix -h").out.split())
