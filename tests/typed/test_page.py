"""The numbers of columns in docs/guides/types.md hold."""

import re
from pathlib import Path

from rootcount.cli import main

PAGE = (Path(__file__).parents[2] / "docs/guides/types.md").read_text("utf-8")


def test_the_numbers_of_columns(capsys):
    def listed(options, order):
        status = main(["patterns", "--typed", "--order", str(order), *options.split()])
        out, err = capsys.readouterr()
        return re.search(r"has (\S+) columns", err)[1] if status else f"{out.count(chr(10)) - 1:,}"

    rows = re.findall(r"^\| `(--.*)` \| ([\d,]+) \| ([\d,]+) \|$", PAGE, re.MULTILINE)
    webs = re.findall(r"^\| `(vertex|graph)` \| .* \| ([\d /]+) \|$", PAGE, re.MULTILINE)
    assert (len(rows), len(webs)) == (4, 2)
    for options, *shown in rows:
        assert [listed(options, order) for order in (3, 4)] == shown
    for per, shown in webs:
        assert (
            " / ".join(listed(f"--two-mode --per {per}", order) for order in range(3, 7)) == shown
        )
