"""The modules that docs/developers/architecture.md names exist."""

import re
from pathlib import Path

import rootcount

PAGE = (Path(__file__).parents[1] / "docs/developers/architecture.md").read_text("utf-8")


def test_the_named_modules_exist():
    package = Path(rootcount.__file__).parent
    named = re.findall(r"`(\w+/[\w/]+\.py)`", PAGE)
    assert named
    assert [name for name in named if not any(package.rglob(name))] == []
