"""The steps that docs/developers/architecture.md prints are true, and its modules exist."""

import re
from pathlib import Path

import rootcount

PAGE = (Path(__file__).parents[1] / "docs/developers/architecture.md").read_text("utf-8")


def test_the_house_takes_the_printed_steps(capsys):
    steps = re.findall(r"^```python\n(.*?)^```\n\n```text\n(.*?)^```$", PAGE, re.M | re.S)
    assert len(steps) == PAGE.count("```python") > 5
    names = {}
    for code, printed in steps:
        exec(code, names)
        assert capsys.readouterr().out == printed


def test_the_named_modules_exist():
    package = Path(rootcount.__file__).parent
    named = re.findall(r"`(\w+/[\w/]+\.py)`", PAGE)
    assert named
    assert [name for name in named if not any(package.rglob(name))] == []
