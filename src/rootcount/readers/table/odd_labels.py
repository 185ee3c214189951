"""Labels that are more likely a slip than a vertex. They stay as written, and get a note."""

import re
import unicodedata

from rootcount.readers.numbers import is_number
from rootcount.system.notes import counted, shown

# What spreadsheets and databases leave in the place of a name.
_NO_NAME = {"-", "#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!"}
# What they make of gene names such as SEPT2.
_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?-(Mar|Sep|Oct|Dec)")


def odd_label(labels: list[str]) -> tuple[str, str] | None:
    """A suspect label, and the reason to suspect it."""
    present = set(labels)
    if missing := _NO_NAME & present:
        return min(missing), "though it often stands for a missing name"
    if listed := listing_label(labels):
        return listed
    for label in labels:
        plain = label if label.isascii() else unicodedata.normalize("NFKC", label)
        plain = plain.rstrip(",;:")
        plain = plain[:-2] if plain.endswith(".0") and is_number(plain) else plain
        if plain != label and plain in present:
            return label, f"apart from {shown(plain)}. If they are one, spell them alike"
    words = [label for label in labels if not is_number(label)]
    dates = [word for word in words if _DATE.fullmatch(word)]
    if 0 < 2 * len(dates) < len(words):
        return dates[0], "though a spreadsheet may have made this date out of a name"
    numbers = len(labels) - len(words)
    if 0 < len(words) <= 2 < numbers:
        return words[0], f"beside {counted(numbers, 'number')}. If it is none, remove the line"
    return None


def listing_label(labels: list[str]) -> tuple[str, str] | None:
    """A label that seems to list several. Names hold commas too, so there one must be a vertex."""
    joined = "".join(labels)
    if not any(mark in joined for mark in ";,|/"):
        return None
    present = set(labels)
    for label in labels:
        parts = [part.strip(" []{}'\"") for part in re.split(r"[;,|]|///", label)]
        is_listed = ";" in label or not present.isdisjoint(parts)
        if is_listed and sum(map(bool, parts)) > 1 and not label.startswith("("):
            return label, "though it looks like a list of labels. If it is, give each its own row"
    return None
