"""Tells NetworkX which functions the backend `rootcount` serves.

Every `import networkx` runs this module. It stands outside the package and imports nothing from it,
so that a program that never asks for the backend loads no part of rootcount.
"""

FUNCTIONS = (
    "average_clustering",
    "clustering",
    "square_clustering",
    "transitivity",
    "triadic_census",
    "triangles",
)


def describe() -> dict[str, object]:
    threads = {"threads : int, optional": "By default, all the cores that the process may use."}
    return {
        "backend_name": "rootcount",
        "project": "rootcount",
        "package": "rootcount",
        "short_summary": "Counts triangles, squares and triads in compiled code.",
        "functions": {name: {"additional_parameters": threads} for name in FUNCTIONS},
    }
