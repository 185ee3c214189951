"""Large zip and .mat files are read in pieces. Here, a few hundred bytes count as large."""

import tracemalloc
import zipfile

import numpy as np
import pandas as pd
import pytest
from scipy import io, sparse

import rootcount as rc
from rootcount.readers.sources import files

pytestmark = pytest.mark.filterwarnings("ignore::rootcount.RootcountWarning")

RING = np.roll(np.eye(30), 1, 0) + np.roll(np.eye(30), 1, 1)
SAVERS = {
    "plain.npz": lambda path, stack: np.savez(path, ages=[30, 40], fc=stack),
    "packed.npz": lambda path, stack: np.savez_compressed(path, fc=stack),
    "plain.mat": lambda path, stack: io.savemat(path, {"ages": [30, 40], "fc": stack.T}),
    "packed.mat": lambda path, stack: io.savemat(path, {"s": {"fc": stack.T}}, do_compression=True),
}


@pytest.fixture(autouse=True)
def _small_is_large(monkeypatch):
    monkeypatch.setattr(files, "LARGE", 200)


@pytest.mark.parametrize("name", SAVERS)
def test_a_stack_is_held_once(tmp_path, name):
    stack = np.random.default_rng(0).random((50, 200, 200))
    stack += stack.transpose(0, 2, 1)
    SAVERS[name](tmp_path / name, stack)
    expected = rc.read(stack, density=0.01)
    tracemalloc.start()
    try:
        found = rc.read(tmp_path / name, density=0.01)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert np.array_equal(found.edges, expected.edges)
    assert peak < 1.6 * stack.nbytes


def test_other_zip_files(tmp_path):
    sparse.save_npz(tmp_path / "ring.npz", sparse.csr_array(RING))
    pd.DataFrame(np.argwhere(RING), columns=["from", "to"]).to_excel(tmp_path / "ring.xlsx")
    with zipfile.ZipFile(tmp_path / "ring.zip", "w") as archive:
        archive.write(tmp_path / "ring.npz", "ring.npz")
    for name in "ring.npz", "ring.xlsx", "ring.zip":
        graph = rc.read(tmp_path / name)
        assert (graph.n, graph.m) == (30, 30)


@pytest.mark.parametrize("name", SAVERS)
def test_a_file_that_is_cut_short(tmp_path, name):
    SAVERS[name](path := tmp_path / name, np.random.default_rng(0).random((3, 9, 9)))
    path.write_bytes(path.read_bytes()[:-100])
    with pytest.raises(rc.InputError, match="Get a sound copy"):
        rc.read(path)
