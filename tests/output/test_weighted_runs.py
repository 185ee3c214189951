"""What the command writes for weights, homomorphisms and named graphs is what `load` gives."""

import csv

import pytest
from scipy.io import mmread

import rootcount as rc
from rootcount.cli import main

BIG = 10**9
#: The weights of the triangle x, y, z, and their product.
TRIANGLES = [((0.5, -3, 0.25), -0.375), ((2, -3, 5), -30), ((BIG, -BIG, BIG), -(BIG**3))]


def save_triangle(path, weights):
    rows = (
        f"{pair},{weight}\n" for pair, weight in zip(("x,y", "y,z", "z,x"), weights, strict=True)
    )
    path.parent.mkdir(exist_ok=True)
    path.write_text("source,target,weight\n" + "".join(rows) + "z,tail,1\n")
    return str(path)


@pytest.mark.parametrize("ending", ["csv", "parquet", "npz"])
@pytest.mark.parametrize(("weights", "product"), TRIANGLES)
def test_a_weighted_census_of_a_folder(tmp_path, weights, product, ending):
    for name in ("007", "=b"):
        save_triangle(tmp_path / "study" / f"{name}.csv", weights)
    path, given = tmp_path / f"c.{ending}", ["--order=3", "--weighted=product", "--raw-labels"]
    assert main(["census", str(tmp_path / "study"), *given, f"-o{path}"]) == 0
    if ending == "csv":
        rows = list(csv.DictReader(path.read_text().splitlines()))
        found = {(row["graph"], row["vertex"]): type(product)(row["o3"]) for row in rows}
    else:
        counts = rc.load(path)
        found = dict(zip(counts.rows, counts["o3"].tolist(), strict=True))
        assert counts.weighted == "product"
    at = {"x": product, "y": product, "z": product, "tail": 0}
    assert found == {(name, v): value for name in ("007", "=b") for v, value in at.items()}


@pytest.mark.parametrize(("weights", "product"), TRIANGLES[:2])
def test_a_weighted_matrix(tmp_path, weights, product):
    graph, path = save_triangle(tmp_path / "g.csv", weights), tmp_path / "k.mtx"
    given = ["triangle", "--rows=a", "--cols=b", "--weighted=product", f"-o{path}"]
    assert main(["matrix", graph, *given]) == 0
    assert mmread(path).toarray()[0].tolist() == [0, product, product, 0]
    assert "% weighted: product" in path.read_text()


@pytest.mark.parametrize("per", ["--roots=a", "--roots=a,c"])
def test_a_result_says_that_it_counts_homomorphisms(tmp_path, per):
    graph, path = save_triangle(tmp_path / "g.csv", (1, 1, 1)), tmp_path / "c.parquet"
    assert main(["count", graph, "a-b-c", per, "--homomorphisms", f"-o{path}"]) == 0
    counts = rc.load(path)
    assert (counts.homomorphisms, counts["count"].sum()) == (True, 2**2 + 2**2 + 3**2 + 1**2)
