"""The manual's examples print what its pages show, and its reference follows the code."""

import inspect
import os
import re
import subprocess
import sys
import tomllib
from importlib.util import find_spec

import pytest

import rootcount as rc
from lacking import hiding
from pages import PROJECT, examples_on
from rootcount.cli.app import program

DOCS = PROJECT / "docs"
GENERATED = [DOCS / "reference/commands.md", DOCS / "reference/python.md"]
# The examples in the generated pages are the doctests of the source.
WRITTEN = [PROJECT / "README.md", *sorted(set(DOCS.rglob("*.md")) - set(GENERATED))]
#: The packages that `pip install ".[plot]"` lacks, each with the word that installs it.
OPTIONAL = {name: name for name in ("dask", "igraph", "pandas", "polars", "rdkit", "torch")}
OPTIONAL |= {"distributed": "dask", "torch_geometric": "torch", "orbit_count": "orbit-count"}
WITH_TORCH = [
    pytest.mark.slow,
    pytest.mark.skipif(not find_spec("torch_geometric"), reason="no torch_geometric"),
]


def installed_by(page):
    return " ".join(re.findall(r"pip install [^`\n]*", page.read_text("utf-8")))


def run_page(page, scratch):
    """Run the page's examples without the packages that it does not say to install."""
    hidden = [name for name, word in OPTIONAL.items() if word not in installed_by(page)]
    # torch looks for packages in a way that the hiding would turn into an error.
    (scratch / "sitecustomize.py").write_text(hiding(hidden if "torch" in hidden else []))
    path = os.pathsep.join(filter(None, [str(scratch), os.environ.get("PYTHONPATH")]))
    return subprocess.run(
        [sys.executable, PROJECT / "tests/pages.py", page],
        env=os.environ | {"PYTHONPATH": path},
        capture_output=True,
        text=True,
    )


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(page, id=page.name, marks=WITH_TORCH if "torch" in installed_by(page) else [])
        for page in WRITTEN
        if examples_on(page)
    ],
)
def test_the_examples_print_what_the_page_shows(page, tmp_path):
    done = run_page(page, tmp_path)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("```python\nprint(1)\n```\n\n```text\n2\n```\n", "prints:\n1"),
        ("```sh\nrootcount info absent.csv\n```\n", "fails"),
        ("```sh\nfalse\ntrue\n```\n", "fails"),
        ("```pycon\n>>> 1\n2\n```\n", "fails"),
        ("```python\nimport pandas\n```\n", "No module named 'pandas'"),
        ("```\nrootcount --version\n```\n", "must be sh, python"),
    ],
)
def test_a_wrong_example_is_caught(tmp_path, text, complaint):
    (tmp_path / "page.md").write_text(text)
    done = run_page(tmp_path / "page.md", tmp_path)
    assert done.returncode == 1
    assert complaint in done.stdout + done.stderr


def test_the_reference_is_current(tmp_path):
    subprocess.run([sys.executable, PROJECT / "tools/reference.py", tmp_path], check=True)
    for page in GENERATED:
        is_current = page.read_text("utf-8") == (tmp_path / page.name).read_text("utf-8")
        assert is_current, f"{page.name} is out of date: run `make docs`, and commit it"


def test_the_reference_has_each_function_and_the_class_of_its_result():
    headings = set(re.findall(r"^### (?:class )?(\w+)", GENERATED[1].read_text("utf-8"), re.M))
    functions = filter(inspect.isfunction, (getattr(rc, name) for name in rc.__all__))
    results = [inspect.signature(function).return_annotation for function in functions]
    own = {r.__name__ for r in results if r.__class__ is not str and "rootcount" in r.__module__}
    assert own
    assert own | set(rc.__all__) <= headings


def test_the_manual_names_only_flags_that_exist():
    parameters = [each for command in program().commands.values() for each in command.params]
    flags = {flag for each in parameters for flag in each.opts + each.secondary_opts}
    with_other_tools = {DOCS / "reference/performance.md", *DOCS.glob("developers/*.md")}
    pages = {*WRITTEN, PROJECT / "CHANGELOG.md"} - with_other_tools
    named = {flag for p in pages for flag in re.findall(r"--[a-z][a-z-]*", p.read_text("utf-8"))}
    assert named - flags <= {"--help", "--version"}


def test_the_site_lists_every_page():
    (site,) = tomllib.loads((PROJECT / "zensical.toml").read_text("utf-8")).values()
    listed = [DOCS / page for part in site["nav"] for pages in part.values() for page in pages]
    assert sorted(listed) == sorted(DOCS.rglob("*.md"))


@pytest.mark.parametrize("name", ["README.md", "CHANGELOG.md"])
def test_links_from_outside_the_site_lead_somewhere(name):
    def leads(link):
        path, _, anchor = link.partition("#")
        headings = re.findall(r"^#+ (.*)", (PROJECT / path).read_text("utf-8"), re.MULTILINE)
        return not anchor or anchor in {
            re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings
        }

    links = re.findall(r"\]\((?!https?:)([^)\s]+)\)", (PROJECT / name).read_text("utf-8"))
    assert links
    assert [link for link in links if not leads(link)] == []
