"""An installed copy runs a census outside the checkout, with no compiler on PATH."""

import os
import subprocess
import sys
from math import comb
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def call(*command, **options):
    return subprocess.check_output(command, text=True, **options)


def wheel(folder):
    call(sys.executable, "-m", "build", "--outdir", folder, ROOT)
    (built,) = folder.glob("*-py3-none-any.whl")
    return built


def git_url(folder):
    if not (ROOT / ".git").exists():
        pytest.skip("not a git checkout")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.slow
@pytest.mark.parametrize("source", [wheel, git_url])
def test_a_fresh_install_counts(folder, source):
    scripts = folder / "venv" / "bin"
    call(sys.executable, "-m", "venv", scripts.parent)
    call(scripts / "pip", "install", "--quiet", "--no-compile", source(folder))
    bare = {"PATH": str(scripts), "HOME": str(folder), "ROOTCOUNT_CACHE": str(folder / "cache")}
    assert not {"cc", "gcc", "clang", "ld"} & set(os.listdir(scripts))

    edges = "".join(f"{u} {v}\n" for v in range(8) for u in range(v))
    (folder / "K8.txt").write_text(edges)
    rows = call("rootcount", "census", "K8.txt", "--order", "6", "--induced", env=bare).split()
    cliques = [comb(7, size - 1) for size in range(2, 7)]
    assert len(rows[0].split(",")) == 1 + 480
    assert [int(cell) for cell in rows[1].split(",") if cell != "0"] == cliques

    (folder / "K8.in").write_text(f"8 28\n{edges}")
    assert call("rootcount-orca", "node", "4", "K8.in", "std", env=bare).endswith(" 35\n")
    where = "import rootcount; print(rootcount.__path__[0])"
    package = Path(call("python", "-c", where, env=bare).strip())
    assert package.is_relative_to(scripts.parent)
    assert (package / "py.typed").exists()
