"""Awkward networks, each beside a plain fit of as many nodes, links and table cells."""

import csv
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from bench import Bench
from commands import fit
from networks import Integers
from tables import Row, figures, table, write_section

random = np.random.default_rng(0)


def planted(nodes: int, links: int, groups: int, mixing: float) -> Integers:
    """Node i is in group i mod `groups`, which divides `nodes`."""
    sources, targets = random.integers(nodes, size=(2, links))
    inside = targets - targets % groups + sources % groups
    return np.column_stack([sources, np.where(random.random(links) < mixing, targets, inside)])


def with_hub(nodes: int) -> Integers:
    spokes = np.column_stack([np.zeros(nodes, dtype=np.int64), np.arange(nodes)])
    return np.vstack([planted(nodes, 5 * nodes, 8, 0.2), spokes])


def users_and_items(users: int) -> Integers:
    links = planted(users, 10 * users, 20, 0.15)
    return np.column_stack([links[:, 0], users + links[:, 1] % (users // 4)])


def table_with_gaps(nodes: int, width: int) -> NDArray[np.str_]:
    """Every other column is a category, and a twentieth of all cells are empty."""
    centres = 0.15 * random.normal(size=(6, width))
    values = centres[np.arange(nodes) % 6] + random.normal(size=(nodes, width))
    cells = values.round(3).astype(str)
    cells[:, ::2] = np.array(["low", "mid", "high"])[np.digitize(values[:, ::2], [-0.4, 0.4])]
    return np.where(random.random(cells.shape) < 0.05, "", cells)


def seconds(bench: Bench, links: Integers, cells: NDArray[np.str_] | None, *flags: str) -> float:
    def write(path: Path, rows: list[list[object]]) -> None:
        with path.open("w", newline="") as file:
            csv.writer(file).writerows(rows)

    write(bench.scratch / "edges.csv", [["source", "target"], *links.tolist()])
    if cells is not None:
        header: list[object] = ["id", *(f"question {k}" for k in range(cells.shape[1]))]
        rows = ([node, *row] for node, row in enumerate(cells.tolist()))
        write(bench.scratch / "attributes.csv", [header, *rows])
    usage, _ = fit(bench, bench.scratch, "--threads=1", *flags, attributes=cells is not None)
    return usage.seconds


def compare(
    bench: Bench, name: str, links: Integers, cells: NDArray[np.str_] | None, *flags: str
) -> Row:
    nodes = int(links.max()) // 8 * 8 + 8
    entries = len(links) + (0 if cells is None else cells.size // 4)
    plain = seconds(bench, planted(nodes, entries, 8, 0.2), None, "--communities=8")
    own = seconds(bench, links, cells, *flags)
    return {"Network": name, "Seconds": figures(own), "Over a plain fit": f"{own / plain:.1f}×"}


def run(bench: Bench) -> None:
    hub = 2_000 if bench.quick else 20_000
    rows = [
        compare(bench, f"{hub:,} nodes, all linked to one hub", with_hub(hub), None),
        compare(bench, "2,400 users and 600 items", users_and_items(2_400), None),
        compare(
            bench,
            "1,500 nodes, 600 columns with gaps",
            planted(1_500, 6_000, 6, 0.5),
            table_with_gaps(1_500, 600),
        ),
        compare(
            bench,
            "3,000 nodes linked at random, `-c 1000`",
            planted(3_000, 15_000, 1, 1.0),
            None,
            "--communities=1000",
        ),
    ]
    write_section(
        bench,
        "cliffs",
        "# Awkward networks",
        table(rows),
        "The whole command with dc-bp, on one thread. The plain fit is told of 8 planted groups, "
        "and has as many nodes and links, and a link more for every four table cells.",
    )
