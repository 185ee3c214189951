"""Edges with times, cut into windows."""

import random
from datetime import UTC, datetime, timedelta, timezone

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import rootcount as rc
from rootcount.graph.graph import split

pytestmark = pytest.mark.filterwarnings("ignore::rootcount.RootcountWarning")

START = datetime(2024, 3, 13, 10, 30)
#: With days of 24 hours, the third is empty, and two rows lie on a border.
HOURS = [("b", "c", 24), ("a", "b", 0), ("c", "a", 23.5), ("d", "a", 72), ("c", "b", 47)]
DAYS = [{"ab", "ac"}, {"bc"}, set(), {"ad"}]


def edge_sets(graph):
    return [{"".join(sorted(e)) for e in g.labels[g.edges].tolist()} for g in split(graph)]


def seconds(moment):
    return int(moment.replace(tzinfo=UTC).timestamp())


def zoned(moment):
    return moment.replace(tzinfo=UTC).astimezone(timezone(timedelta(hours=moment.day % 5)))


@pytest.mark.parametrize(
    ("written", "first"),
    [
        (seconds, "1710325800"),
        (str, "2024-03-13 10:30:00"),
        (datetime.isoformat, "2024-03-13 10:30:00"),
        (zoned, "2024-03-13 10:30:00"),
        ("{:%Y-%m-%dT%H:%M:%S}Z".format, "2024-03-13 10:30:00"),
        ("{:%Y/%m/%d %H:%M}".format, "2024-03-13 10:30:00"),
        ("{:%d.%m.%Y %H:%M}".format, "2024-03-13 10:30:00"),
        ("{:%m/%d/%Y %I:%M %p}".format, "2024-03-13 10:30:00"),
        ("{:%d-%b-%Y %H:%M}".format, "2024-03-13 10:30:00"),
        ("{:%B %d, %Y, %H:%M}".format, "2024-03-13 10:30:00"),
        (pd.Timestamp, "2024-03-13 10:30:00"),
    ],
)
def test_windows_of_seconds_and_of_dates(tmp_path, written, first):
    rows = [(written(START + timedelta(hours=hours)), a, b) for a, b, hours in HOURS]
    frame = pd.DataFrame(rows, columns=["time", "source", "target"])
    frame.to_csv(tmp_path / "log.csv", index=False)
    frame.to_parquet(tmp_path / "log.parquet")
    for source in frame, *tmp_path.iterdir():
        for window in "1d", "24h", "1440m", timedelta(days=1):
            graph = rc.read(source, window=window)
            assert (edge_sets(graph), graph.names[0]) == (DAYS, first)
            assert graph.labels.tolist() == 4 * list("bcad")


def test_a_length_without_a_unit_is_in_that_of_the_column(load):
    text = "".join(f"{a} {b} {hours}\n" for a, b, hours in HOURS)
    for options in {"time": "3"}, {}:
        result = load(text, window=24, **options)
        assert (edge_sets(result.graph), result.graph.names) == (DAYS, ("0", "24", "48", "72"))
        assert "weight" not in result.said


def test_decimal_borders_are_exact():
    graph = nx.Graph([(i, i + 1, {"time": i / 10}) for i in range(1, 40)])
    windows = rc.read(graph, window=0.1)
    assert [own.m for own in split(windows)] == [1] * 39
    assert windows.names[:3] == ("0.1", "0.2", "0.3")


def test_days_may_be_written_as_one_number(load):
    result = load("source,target,date\na,b,20240228\nb,c,20240301\n", window="1d")
    assert result.graph.names == ("2024-02-28", "2024-02-29", "2024-03-01")


def test_the_options_of_weights_apply_to_each_window():
    rows = [
        ("a", "b", 0, 5),
        ("b", "a", 1, 1),
        ("b", "c", 1, 4),
        ("a", "b", 2, 1),
        ("a", "c", 3, 2),
    ]
    frame = pd.DataFrame(rows, columns=["source", "target", "time", "weight"])
    assert edge_sets(rc.read(frame, window=2, repeats="count", min_weight=2)) == [{"ab"}, set()]
    assert edge_sets(rc.read(frame, window=2, repeats="mean", density=0.3)) == [{"bc"}, {"ac"}]
    with pytest.raises(rc.InputError, match="'a' - 'b' of graph '0' with 5 and 1"):
        rc.read(frame, window=2, weighted=True)
    assert rc.read({"x": frame}, window=2).names == ("x:0", "x:2")


@pytest.mark.parametrize(
    ("times", "options", "message"),
    [
        (["2024-01-01", "2024-02-01"], {"window": 7}, "needs a unit.*7d"),
        (["2024-01-01", ""], {"window": "7d"}, "'b' - 'c' has no time"),
        (["", "2024-01-01"], {"window": "7d"}, "'a' - 'b' has no time"),
        (["2024-01-01", "soon"], {"window": "7d"}, "'b' - 'c' is 'soon'"),
        (["2024-01-01", "2024-02-30"], {"window": "7d"}, "is '2024-02-30'"),
        (["01/02/2024", "03/04/2024"], {"window": "7d"}, "which is the day"),
        (["2024-01-01", "2024-01-01T00:00Z"], {"window": "7d"}, "only some"),
        ([1710325800000, 1710325900000], {"window": "7d"}, "milliseconds"),
        ([1, 2], {"window": "0d"}, "a length above 0"),
        ([1, 2], {"window": "1 month"}, "s, m, h, d or w"),
        ([1, 2], {"window": "1M"}, "s, m, h, d or w"),
        ([1, 2], {"time": "time"}, "Give both"),
        ([1, 2], {"window": 1, "time": "when"}, "'when'"),
    ],
)
def test_refusals(load, times, options, message):
    with pytest.raises(rc.InputError, match=message):
        load(f"source,target,time\na,b,{times[0]}\nb,c,{times[1]}\n", **options)


def test_a_source_without_times_is_refused(load):
    with pytest.raises(rc.InputError, match="--time COLUMN"):
        load("a b\nb c\n", window=1)
    with pytest.raises(rc.InputError, match="time='COLUMN'"):
        rc.read(np.ones((3, 3)), window=1)


def test_millions_of_windows_are_refused(load):
    with pytest.raises(rc.LimitError, match=r"makes 100,000,001 graphs.*longer window"):
        load("source,target,time\na,b,1600000000\nb,c,1700000000\n", window="1s")


def test_the_weeks_of_the_published_messages(shared, tmp_path):
    path = shared / "weighted" / "CollegeMsg.txt.xz"
    frame = pd.read_csv(path, sep=" ")
    frame = frame.iloc[random.Random(0).sample(range(len(frame)), len(frame))]
    dated = frame.assign(Timestamp=pd.to_datetime(frame["Timestamp"], unit="s"))
    dated.to_csv(tmp_path / "dated.csv", index=False)
    for source in path, frame, dated, tmp_path / "dated.csv":
        graph = rc.read(source, window="7d")
        triangles = rc.count(graph, "triangle").values.ravel().tolist()
        assert (len(graph.names), graph.n, graph.m) == (28, 28 * 1899, 18_922)
        assert (sum(triangles), triangles[:3]) == (3372, [9, 307, 934])
