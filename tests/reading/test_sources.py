"""Compression, standard input, limits, and what reading imports."""

import bz2
import gzip
import io
import lzma
import subprocess
import sys
import tracemalloc
import zipfile

import openpyxl
import pytest

import rootcount as rc
from rootcount.readers.sources import limits, workbook

PATH = b"1 2\n2 3\n"


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


PACKERS = {
    "gz": gzip.compress,
    "bz2": bz2.compress,
    "xz": lzma.compress,
    "zip": lambda data: zipped({"d/": b"", "d/g.txt": data, "__MACOSX/d/._g.txt": b"x"}),
}


@pytest.mark.parametrize("ending", PACKERS)
def test_compression_is_known_by_content(load, ending):
    packed = PACKERS[ending](PATH)
    for name in (f"g.txt.{ending}", "g.txt"):
        assert load(packed, name).edges == [(1, 2), (2, 3)]
    assert load(PATH, f"g.{ending}").edges == [(1, 2), (2, 3)]
    with pytest.raises(rc.InputError, match="cannot be unpacked"):
        load(packed[:-9])


def test_the_name_under_the_compression_counts(load):
    assert load(gzip.compress(b"a binds b\n"), "g.SIF.gz").edges == [("a", "b")]
    assert load(zipped({"g.sif": b"a binds b\n"}), "g.zip").edges == [("a", "b")]


def test_an_archive_must_hold_one_file(load):
    with pytest.raises(rc.InputError, match="holds 2 files"):
        load(zipped({"a": PATH, "b": PATH}))


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_standard_input(take, monkeypatch, pack):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(pack(PATH + b"3 3\n"))))
    result = take("-")
    assert result.edges == [(1, 2), (2, 3)]
    assert result.said.startswith("standard input: dropped 1 loop")


@pytest.mark.parametrize(
    ("path", "message"),
    [
        ("missing.txt", "missing.txt: no such file"),
        ("", "empty"),
        ("a\0b", "cannot be read"),
        ("x" * 5000, "cannot be read"),
        (3, "not a graph"),
    ],
    ids=range(5),
)
def test_bad_paths(path, message):
    with pytest.raises(rc.InputError, match=message):
        rc.read(path)


@pytest.mark.parametrize(
    "content",
    [
        "p edge {n} 1\ne 1 2\n",
        "*Vertices {n}\n*Edges\n1 2\n",
        "%%MatrixMarket matrix coordinate pattern general\n{n} {n} 1\n1 2\n",
        "{n} 1\n0 1\n",
    ],
)
@pytest.mark.parametrize("n", [10**9, 10**15])
def test_a_huge_declared_size_is_refused(load, content, n):
    with pytest.raises(rc.LimitError, match=f"line [12]: {n:,} vertices"):
        load(content.format(n=n))


@pytest.mark.parametrize(
    ("unit", "message"), [(b"1 2\n", "200 times its size"), (b"1111", "line 1: the line is longer")]
)
def test_a_file_that_unpacks_to_gigabytes_is_refused_in_little_memory(load, unit, message):
    packed = gzip.compress(unit * (1 << 20)) * 1000
    tracemalloc.start()
    try:
        with pytest.raises(rc.LimitError, match=message):
            load(packed)
        assert tracemalloc.get_traced_memory()[1] < 150 << 20
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("ending", PACKERS)
def test_the_limit_on_the_unpacked_size(load, monkeypatch, ending):
    monkeypatch.setattr(limits, "MAX_UNPACKED", len(PATH) - 1)
    with pytest.raises(rc.LimitError, match="unpacks to more"):
        load(PACKERS[ending](PATH))


def test_the_limit_on_a_sheet(load, monkeypatch):
    monkeypatch.setattr(workbook, "MAX_CELLS", 1000)
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active["XFD2"] = 1
    book.save(saved)
    with pytest.raises(rc.LimitError, match="line 2: the sheet passes"):
        load(saved.getvalue())


def test_a_long_line_is_named(load, monkeypatch):
    monkeypatch.setattr(limits, "MAX_LINE", 2 << 20)
    with pytest.raises(rc.LimitError, match="line 3: the line is longer"):
        load(PATH + b"x" * (3 << 20) + b"\n")
    xml = b'<graphml><graph><node id="a"/>' + b" " * (3 << 20) + b"</graph></graphml>"
    assert load(xml).labels == ["a"]


@pytest.mark.parametrize(
    "doctype",
    ['[<!ENTITY x "a">]', '[<!ENTITY x SYSTEM "other.txt">]', 'SYSTEM "other.dtd"'],
)
def test_xml_entities_are_not_expanded(load, doctype):
    with pytest.raises(rc.InputError, match="not expanded"):
        load(f'<!DOCTYPE graphml {doctype}><graphml><graph><node id="&x;"/></graph></graphml>')


def test_a_document_type_and_standard_escapes_are_fine(load):
    xml = '<!DOCTYPE graphml SYSTEM "x"><graphml><graph><node id="&amp;&#65;"/></graph></graphml>'
    assert load(xml).labels == ["&A"]


def test_entities_in_a_workbook_are_not_expanded(load):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.active.append([1, 2])
    book.save(saved)
    with zipfile.ZipFile(saved) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    sheet = "xl/worksheets/sheet1.xml"
    files[sheet] = b'<!DOCTYPE w [<!ENTITY x "2">]>' + files[sheet].replace(b">2<", b">&x;<")
    with pytest.raises(rc.InputError, match="workbook cannot be read"):
        load(zipped(files))


def test_a_small_edge_list_needs_no_large_library(tmp_path):
    (tmp_path / "g.txt").write_bytes(PATH)
    script = "import sys, rootcount; rootcount.read(sys.argv[1]); print(*sys.modules)"
    command = [sys.executable, "-c", script, tmp_path / "g.txt"]
    modules = set(subprocess.check_output(command, text=True).split())
    assert "numpy" in modules
    assert not modules & {"pandas", "pyarrow", "scipy", "networkx", "openpyxl", "igraph"}


@pytest.mark.parametrize("control", ["\x01", "\x1b", "\x1f", "\x7f", "\x9b"])
@pytest.mark.parametrize("before", [1, 2000])
def test_a_control_character_makes_no_other_label(load, control, before):
    assert load("from,to\n" + "a,b\n" * before + f"c,b{control}\n").labels == ["a", "b", "c"]
    with pytest.raises(rc.InputError, match=f"line {before + 1}: .*control character"):
        load("a,b\n" * before + "b,c\x00d\n")


def test_a_row_of_millions_of_cells_is_refused_unless_that_is_the_format(load):
    row = " ".join(map(str, range(250_000))) + "\n"
    with pytest.raises(rc.LimitError, match="line 1: the row has more than the limit of 200,000"):
        load(row)
    assert load(row, format="adjlist").graph.m == 249_999
