"""Write the example files that are not typed in: run `python examples/make_data.py`.

README.md in this folder says what each file holds.
"""

import csv
from pathlib import Path

import networkx as nx
import numpy as np

FOLDER = Path(__file__).parent


def write(name, header, rows):
    path = FOLDER / name
    path.parent.mkdir(exist_ok=True)
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows([header, *rows])


def write_matrix(name, row_labels, column_labels, matrix):
    rows = ([label, *row] for label, row in zip(row_labels, matrix.tolist(), strict=True))
    write(name, ["", *column_labels], rows)


def novel():
    write(
        "lesmis.csv", ["source", "target", "weight"], nx.les_miserables_graph().edges.data("weight")
    )


def pollination_web():
    """Plants 1 to 3 and bees 1 to 4 all meet each other, and no other species."""
    web = np.random.RandomState(0).rand(15, 30) < 0.25
    web[:3], web[:, :4] = False, False
    web[:3, :4] = True
    plants, bees = [f"plant{i + 1}" for i in range(15)], [f"bee{i + 1}" for i in range(30)]
    write_matrix("web.csv", plants, bees, web.astype(int))


def ratings():
    """Only traders 0 to 19 quarrel: always across their two camps, and seldom within a camp."""
    random, rows = np.random.RandomState(0), []
    for u, v in np.argwhere(np.triu(random.rand(50, 50) < 0.5, 1)):
        hostility = 0 if v >= 20 else 1 if (u + v) % 2 else 0.2
        rows.append([u, v, -1 if random.rand() < hostility else 1])
    write("ratings.csv", ["source", "target", "weight"], rows)


def study():
    """Illness couples regions 1 to 4, and age couples regions 9 to 12. The patients are older."""
    random, rows = np.random.RandomState(0), []
    regions = [f"R{i + 1}" for i in range(16)]
    for number in range(1, 33):
        ill, site = number % 2 == 0, random.choice(["Oslo", "Lima"])
        age, activity = random.randint(20, 55) + 20 * ill, random.normal(size=(16, 200))
        activity[:4] += ill * random.normal(size=200)
        activity[8:12] += age / 90 * random.normal(size=200)
        matrix = np.corrcoef(activity).round(3)
        write_matrix(f"connectomes/sub-{number:02}.csv", regions, regions, matrix)
        rows.append([f"sub-{number:02}", "patient" if ill else "control", age, site])
    write("participants.csv", ["subject", "diagnosis", "age", "site"], rows)


if __name__ == "__main__":
    novel()
    pollination_web()
    ratings()
    study()
