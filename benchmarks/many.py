"""Thousands of communities whose number is not given, beside Infomap and Leiden."""

from pathlib import Path

from sklearn.metrics import normalized_mutual_info_score

from bench import Bench
from commands import fit, generate_lfr
from networks import read_labels, read_links
from peer_methods import igraph_method
from tables import Row, figures, table, write_section


def generate(bench: Bench, nodes: int, mu: float, mean_degree: int = 15) -> Path:
    folder = bench.scratch / f"{nodes}-{mu}-{mean_degree}"
    if folder.exists():
        return folder
    settings = {"nodes": nodes, "mu": mu, "mean_degree": mean_degree}
    generate_lfr(bench, folder, settings | {"p_in": 0.8, "p_out": 25 / nodes}, seed=1)
    return folder


def compare(bench: Bench, folder: Path, peer: str, threads: int) -> list[Row]:
    """A row for dc-bp without attributes, and one with them."""
    truth = read_labels(folder / "truth.csv")
    answer = igraph_method(peer.lower(), len(truth), read_links(folder / "edges.csv"), 0)
    peer_nmi = normalized_mutual_info_score(truth, answer.labels)
    rows: list[Row] = []
    for has_attributes in (False, True):
        flags = [f"--threads={threads}", "--truth", folder / "truth.csv"]
        usage, summary = fit(bench, folder, *flags, attributes=has_attributes)
        rows.append(
            {
                "Nodes": f"{len(truth):,}",
                "Attributes": "yes" if has_attributes else "no",
                "Planted": f"{truth.max() + 1:,}",
                "Found": f"{summary['communities']:,}",
                "NMI": f"{summary['scores']['nmi']:.3f}",
                f"{peer}'s NMI": f"{peer_nmi:.3f}",
                "Fitting, s": figures(summary["seconds"]),
                f"Over {peer}'s": f"{summary['seconds'] / answer.seconds:.2f}×",
                "Whole command, s": figures(usage.seconds),
                "Peak memory, MB": figures(usage.peak_megabytes),
            }
        )
    return rows


def scaling(bench: Bench, sizes: list[int], rounds: int) -> list[Row]:
    """The best of some interleaved rounds, with attributes."""
    smallest, middling, largest = sizes
    folders = {nodes: generate(bench, nodes, 0.3, 20) for nodes in sizes}
    cases = [(smallest, 1), (middling, 2), (largest, 2), (largest, 1)]
    runs = [
        [fit(bench, folders[nodes], f"--threads={threads}") for nodes, threads in cases]
        for _ in range(rounds)
    ]
    each = list(zip(*runs, strict=True))
    whole = [min(usage.seconds for usage, _ in own) for own in each]
    fits = [min(summary["seconds"] for _, summary in own) for own in each]
    ratios = {
        f"Fitting {largest:,} nodes over fitting {middling:,}": fits[2] / fits[1],
        f"One thread over two, fitting {largest:,} nodes": fits[3] / fits[2],
        f"The whole command over the fit, {largest:,} nodes": whole[2] / fits[2],
        f"The same for {smallest:,} nodes on one thread": whole[0] / fits[0],
    }
    return [{"Times": name, "Ratio": figures(ratio)} for name, ratio in ratios.items()]


def run(bench: Bench) -> None:
    small, large = ([2_000], [3_000]) if bench.quick else ([5_000, 10**5], [10**5, 10**6])
    beside_infomap = [
        {"μ": mu, **row}
        for nodes in small
        for mu in (0.3, 0.5)
        for row in compare(bench, generate(bench, nodes, mu), "Infomap", 1)
    ]
    beside_leiden = [
        row
        for nodes in large
        for row in compare(bench, generate(bench, nodes, 0.3, 20), "Leiden", 2)
    ]
    write_section(
        bench,
        "many",
        "# Thousands of communities",
        "dc-bp without c, on LFR networks with communities of 20 to 50 nodes and five attributes "
        "for each. The peers are igraph's and read the links alone. Each figure is from one run.",
        table(beside_infomap),
        "Mean degree 15, and one thread. Infomap gets one trial.",
        table(beside_leiden),
        "Mean degree 20, μ = 0.3, and two threads. Leiden maximises modularity, on one thread.",
        table(scaling(bench, [small[0], large[0], large[-1]], 2)),
        "The same networks with attributes, on two threads unless it says otherwise; the best of 2 "
        "interleaved rounds.",
        packages=["igraph"],
    )
