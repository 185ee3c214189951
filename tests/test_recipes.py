"""The code in docs/recipes.md runs, and prints what the page says."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

PAGE = (Path(__file__).parents[1] / "docs" / "recipes.md").read_text("utf-8")
RECIPES = dict(section.split("\n", 1) for section in PAGE.split("\n## ")[1:])
INTERPRETERS = {"sh": ["sh", "-e", "-c"], "python": [sys.executable, "-c"]}


@pytest.mark.parametrize("title", RECIPES)
def test_a_recipe_prints_what_the_page_shows(title, tmp_path):
    blocks = re.findall(r"^```(\w+)\n(.*?)^```$", RECIPES[title], re.MULTILINE | re.DOTALL)
    assert blocks
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    for (language, code), shown in zip(blocks[::2], blocks[1::2], strict=True):
        printed = subprocess.check_output(
            [*INTERPRETERS[language], code],
            cwd=tmp_path,
            env=os.environ | {"PATH": path},
            text=True,
        )
        assert ("text", printed) == shown
