"""The recipes of the manual run and print what the pages say."""

import os
import re
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from lacking import hiding

DOCS = Path(__file__).parents[1] / "docs"
SECTIONS = (DOCS / "guides/recipes.md").read_text("utf-8").split("\n## ")[1:]
for page in sorted(DOCS.rglob("*.md")):
    SECTIONS += page.read_text("utf-8").split("\n### Recipe: ")[1:]
RECIPES = dict(section.split("\n## ")[0].split("\n", 1) for section in SECTIONS)
WITH_TORCH = [
    pytest.mark.slow,
    pytest.mark.skipif(not find_spec("torch_geometric"), reason="no torch_geometric"),
]
INTERPRETERS = {"sh": ["sh", "-e", "-c"], "python": [sys.executable, "-c"]}
#: What a plain install lacks, with the extra that brings each, if one does.
OPTIONAL = {"matplotlib": "plot", "dask": "dask", "distributed": "dask"}
OPTIONAL |= {name: name for name in ("pandas", "polars", "igraph", "rdkit", "torch")}
OPTIONAL |= {"torch_geometric": "torch", "orbit_count": "orbit-count"}


def environment(recipe, folder):
    """Hides the packages that the recipe does not say to install."""
    installed = " ".join(re.findall(r"pip install [^`\n]*", recipe))
    hidden = [
        name for name, extra in OPTIONAL.items() if not re.search(f"{extra}|{name}", installed)
    ]
    if "torch" in installed:
        hidden = []  # torch looks for packages in a way that the hiding would turn into an error
    folder.mkdir()
    (folder / "sitecustomize.py").write_text(hiding(hidden))
    before = {"PATH": Path(sys.executable).parent, "PYTHONPATH": folder}
    return os.environ | {
        name: os.pathsep.join(filter(None, [str(first), os.environ.get(name)]))
        for name, first in before.items()
    }


def marks_of(recipe):
    if "pip install torch" in recipe:
        return WITH_TORCH
    return [pytest.mark.slow] if "148 positions" in recipe else []  # It compiles order 6.


@pytest.mark.parametrize("title", [pytest.param(t, marks=marks_of(RECIPES[t])) for t in RECIPES])
def test_a_recipe_prints_what_the_page_shows(title, tmp_path):
    blocks = re.findall(r"^```(\w+)\n(.*?)^```$", RECIPES[title], re.MULTILINE | re.DOTALL)
    assert blocks
    plain = environment(RECIPES[title], tmp_path / "site")
    for (language, code), shown in zip(blocks[::2], blocks[1::2], strict=True):
        printed = subprocess.check_output(
            [*INTERPRETERS[language], code],
            cwd=tmp_path,
            env=plain,
            text=True,
        )
        assert ("text", printed) == shown
        for picture in re.findall(r"-o (\S+\.png)", code):
            assert (tmp_path / picture).read_bytes().startswith(b"\x89PNG")
