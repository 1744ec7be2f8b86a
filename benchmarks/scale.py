"""Generating, loading and fitting networks of up to a million nodes."""

import json
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import plots
from bench import Bench
from commands import Usage, fit, generate_lfr, output
from tables import Row, figures, table, write_section

COMMUNITIES = 16
METHODS = ("psb-pg", "dc-bp")


@dataclass(frozen=True)
class Size:
    nodes: int
    generating: Usage
    fits: dict[str, tuple[Usage, dict[str, Any]]]
    steps: dict[str, Any]
    """What the example `iteration_time` prints."""


def generate(bench: Bench, folder: Path, nodes: int) -> Usage:
    """Each node has on average 20 link ends, and 5 × 0.5 + 75 × 0.1 = 10 attributes."""
    settings = {
        "nodes": nodes,
        "mean_degree": 20,
        "max_degree": 50,
        "communities": COMMUNITIES,
        "community_size": [nodes * 4 // 100, nodes * 9 // 100],
        "mu": 0.3,
        "per_topic": 5,
        "p_in": 0.5,
        "p_out": 0.1,
    }
    return generate_lfr(bench, folder, settings)


def default_fit(
    bench: Bench, folder: Path, method: str, threads: int
) -> tuple[Usage, dict[str, Any]]:
    flags = [f"--communities={COMMUNITIES}", f"--method={method}", f"--threads={threads}"]
    return fit(bench, folder, *flags, "--truth", folder / "truth.csv")


def measure_size(bench: Bench, nodes: int) -> Size:
    folder = bench.scratch / str(nodes)
    generating = generate(bench, folder, nodes)
    fits = {method: default_fit(bench, folder, method, 2) for method in METHODS}
    files = folder / "edges.csv", folder / "attributes.csv"
    steps = json.loads(output(bench.example("iteration_time"), *files, COMMUNITIES))
    shutil.rmtree(folder)
    return Size(nodes, generating, fits, steps)


def whole_fit_threads(bench: Bench, nodes: int, rounds: int) -> list[Row]:
    folder = bench.scratch / "threads"
    generate(bench, folder, nodes)
    rows: list[Row] = []
    for method in METHODS:
        pairs = [
            [default_fit(bench, folder, method, threads)[1]["seconds"] for threads in (1, 2)]
            for _ in range(rounds)
        ]
        one, two = map(min, zip(*pairs, strict=True))
        rows.append(
            {
                "Method": method,
                "One thread, s": figures(one),
                "Two threads, s": figures(two),
                "Speed-up": f"{one / two:.2f}×",
            }
        )
    return rows


def network_row(size: Size) -> Row:
    return {
        "Nodes": f"{size.nodes:,}",
        "Links": f"{size.fits[METHODS[0]][1]['links']:,}",
        "Generating and writing, s": figures(size.generating.seconds),
        "Its peak memory, MB": figures(size.generating.peak_megabytes),
        "Loading, s": figures(size.steps["load"]),
    }


def fit_row(method: str, size: Size) -> Row:
    usage, summary = size.fits[method]
    return {
        "Method": method,
        "Nodes": f"{size.nodes:,}",
        "Whole command, s": figures(usage.seconds),
        "Fitting, s": figures(summary["seconds"]),
        "Peak memory, MB": figures(usage.peak_megabytes),
        "Converged": "yes" if summary["converged"] else "no",
        "NMI": f"{summary['scores']['nmi']:.3f}",
    }


def iteration_row(size: Size) -> Row:
    one, two = size.steps["psb-pg"]["1"], size.steps["psb-pg"]["2"]
    return {
        "Nodes": f"{size.nodes:,}",
        "One thread, ms": figures(1e3 * one),
        "A node, ns": figures(1e9 * one / size.nodes),
        "Two threads, ms": figures(1e3 * two),
        "Speed-up": f"{one / two:.2f}×",
    }


def plot(bench: Bench, sizes: list[Size]) -> None:
    figure, (time, memory) = plots.panels(2)
    nodes = [size.nodes for size in sizes]
    for method, (colour, marker) in zip(METHODS, plots.STYLES, strict=False):
        seconds = [size.fits[method][1]["seconds"] for size in sizes]
        peaks = [size.fits[method][0].peak_megabytes for size in sizes]
        for axes, values in ((time, seconds), (memory, peaks)):
            axes.loglog(nodes, values, color=colour, marker=marker, label=method)
            linear = [values[0] * count / nodes[0] for count in nodes]
            label = "linear growth" if method == METHODS[-1] else None
            axes.loglog(nodes, linear, color="0.6", linestyle=":", label=label, zorder=1)
    time.set(xlabel="Nodes", ylabel="Fitting on two threads, s")
    memory.set(xlabel="Nodes", ylabel="Peak memory of psbpg fit, MB")
    plots.legend_below(figure, time)
    figure.savefig(bench.results / "scale.png")


def run(bench: Bench) -> None:
    counts, rounds = ([1_000, 3_000, 10_000], 1) if bench.quick else ([10**4, 10**5, 10**6], 2)
    sizes = [measure_size(bench, nodes) for nodes in counts]
    plot(bench, sizes)
    write_section(
        bench,
        "scale",
        "# Large networks",
        "![Fitting time and peak memory against the number of nodes](scale.png)",
        f"LFR networks with μ = 0.3, {COMMUNITIES} communities, and 10 links and 10 attribute "
        "non-zeros a node. Each figure is from one run, unless it says otherwise.",
        table([network_row(size) for size in sizes]),
        "## The fit command",
        table([fit_row(method, size) for method in METHODS for size in sizes]),
        "Default settings on two threads, with c given. The whole command loads, fits, scores, "
        "and writes every file and the report.",
        "## One iteration of PSB_PG",
        table([iteration_row(size) for size in sizes]),
        "The median iteration of a short fit of the same files, with its objective.",
        f"## Threads in a whole fit of {counts[1]:,} nodes",
        table(whole_fit_threads(bench, counts[1], rounds)),
        f"Fitting alone, with default settings; the best of {rounds} interleaved rounds.",
    )
