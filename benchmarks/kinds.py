"""dc-bp on labelled networks with layers, signs, directions or overlapping groups."""

import json
from pathlib import Path
from statistics import mean

import igraph
import leidenalg
import numpy as np
from scipy import sparse
from sklearn.cluster import KMeans
from sklearn.metrics import normalized_mutual_info_score

import labelled
import peer_methods
from bench import Bench
from commands import column, fit_file, output
from labelled import Labelled
from networks import Integers
from tables import Row, table, write_section


def nmi(network: Labelled, labels: Integers) -> float:
    known = network.truth >= 0
    return float(normalized_mutual_info_score(network.truth[known], labels[known]))


def dc_bp(bench: Bench, network: Labelled, seeds: range, *flags: str) -> float:
    def score(seed: int) -> float:
        given = f"--communities={network.communities}", f"--seed={seed}"
        out, _ = fit_file(bench, network.path, *given, *flags)
        return nmi(network, column(out / "communities.csv", 1).astype(np.int64))

    return mean(map(score, seeds))


def multiplex(network: Labelled, layers: list[sparse.csr_array], seeds: range) -> float:
    """Leiden on the sum of the layers' modularities. Negative links count against it."""
    graphs, weights = [], []
    for sign in (1, -1):
        for layer in layers:
            links = sparse.triu((sign * (layer + layer.T)).maximum(0), 1).tocoo()
            if links.nnz:
                pairs = np.column_stack([links.row, links.col])
                graphs.append(igraph.Graph(layer.shape[0], pairs, edge_attrs={"w": links.data}))
                weights.append(sign)

    def score(seed: int) -> float:
        parts = [leidenalg.ModularityVertexPartition(graph, weights="w") for graph in graphs]
        optimiser = leidenalg.Optimiser()
        optimiser.set_rng_seed(seed)
        optimiser.optimise_partition_multiplex(parts, layer_weights=weights)
        return nmi(network, np.array(parts[0].membership))

    return mean(map(score, seeds))


def layered(bench: Bench, network: Labelled, seeds: range) -> dict[str, float | None]:
    names = np.load(network.path)["layer_names"]
    layers = [labelled.matrix(network.path, f"layer{at}") for at in range(len(names))]
    answer = peer_methods.mtcov_on_layers(bench, layers, network.attributes, network.communities)
    return {
        "dc-bp": dc_bp(bench, network, seeds),
        "dc-bp, layers added up": dc_bp(bench, network, seeds, "--set=use_layers=false"),
        "dc-bp, best single layer": max(
            dc_bp(bench, network, seeds, f"--relation={name}") for name in names
        ),
        "Leiden, multiplex": multiplex(network, layers, seeds),
        "MTCOV": nmi(network, answer.labels) if answer else None,
    }


def signed(bench: Bench, network: Labelled, seeds: range) -> dict[str, float | None]:
    weights, count = labelled.matrix(network.path, "weight"), network.communities
    vectors = np.linalg.eigh(weights.toarray())[1][:, -count:]
    clusters = [KMeans(count, n_init=5, random_state=seed).fit_predict(vectors) for seed in seeds]
    blind = "--set=use_signs=false", "--set=weight_model=counts"
    return {
        "dc-bp": dc_bp(bench, network, seeds),
        "dc-bp, positive links as counts": dc_bp(bench, network, seeds, *blind),
        "Leiden, multiplex": multiplex(network, [weights], seeds),
        "Spectral k-means": mean(nmi(network, labels) for labels in clusters),
    }


def directed(bench: Bench, network: Labelled, seeds: range) -> dict[str, float | None]:
    return {
        "dc-bp": dc_bp(bench, network, seeds),
        "dc-bp, without direction": dc_bp(bench, network, seeds, "--set=use_directions=false"),
    }


def overlapping(bench: Bench, network: Labelled, seeds: range) -> dict[str, float | None]:
    def write(name: str, nodes: Integers, groups: Integers) -> Path:
        path, rows = bench.scratch / name, np.column_stack([nodes, groups])
        np.savetxt(path, rows, "%d", ",", header="node,community", comments="")
        return path

    arrays, nodes = np.load(network.path), np.arange(len(network.truth))
    members = np.repeat(nodes, np.diff(arrays["cover_indptr"]))
    truth = write("circles.csv", members, arrays["cover_indices"])

    def gnmi(found: Path) -> float:
        return float(json.loads(output(bench.psbpg, "score", truth, found, "--json"))["gnmi"])

    def ours(seed: int) -> float:
        out, _ = fit_file(bench, network.path, "--overlap", f"--seed={seed}")
        return gnmi(out / "communities.csv")

    def leiden(seed: int) -> float:
        answer = peer_methods.igraph_method("leiden", len(nodes), network.links, seed)
        return gnmi(write("leiden.csv", nodes, answer.labels))

    return {"dc-bp": mean(map(ours, seeds)), "Leiden": mean(map(leiden, seeds))}


def has_direction(path: Path) -> bool:
    arcs = labelled.matrix(path, "adj")
    return bool((arcs != arcs.T).nnz)


def rows(scores: dict[str, dict[str, float | None]], credits: dict[str, str]) -> list[Row]:
    def average(method: str) -> float | None:
        values = [value for own in scores.values() if (value := own[method]) is not None]
        return mean(values) if len(values) == len(scores) else None

    methods = next(iter(scores.values()))
    every = scores | {"**All**": {method: average(method) for method in methods}}
    return [
        {"Network": name}
        | {method: "" if value is None else f"{value:.3f}" for method, value in own.items()}
        | {"Data and labels": credits.get(name, "")}
        for name, own in every.items()
    ]


def run(bench: Bench) -> None:
    folder, seeds = bench.suite.parent / "kinds", range(1 if bench.quick else 3)
    credits = labelled.notes(folder / "sources.tsv", "credit")
    credits |= labelled.notes(bench.suite / "sources.tsv", "credit")
    kinds = [
        ("Layers", layered, [*folder.glob("mx_*.npz")]),
        ("Signs", signed, [*folder.glob("signed_*.npz")]),
        ("Directions", directed, [*filter(has_direction, bench.suite.glob("*.npz"))]),
        ("Overlap", overlapping, [*folder.glob("ego_*.npz")]),
    ]
    blocks = []
    for title, measure, paths in kinds:
        if bench.quick:
            paths = sorted(paths, key=lambda path: path.stat().st_size)[:1]
        if scores := {one.stem: measure(bench, Labelled.read(one), seeds) for one in sorted(paths)}:
            blocks += [f"## {title}", table(rows(scores, credits))]
    write_section(
        bench,
        "kinds",
        "# Layers, signs, directions and overlap",
        f"Mean NMI over {len(seeds)} seeds, with c given to all but Leiden. For overlap it is GNMI "
        "against the circles, with `--overlap` and no c. dc-bp was developed with these networks.",
        *blocks,
        "The best single layer is picked with the labels. Leiden's multiplex method adds up the "
        "layers' modularities, and subtracts that of the negative links. Spectral k-means runs on "
        "the c leading eigenvectors of the weights. MTCOV gets one start and "
        f"{peer_methods.mtcov_limit(bench)} s, and is left out where its dense tables would be too "
        "large, or where there are no attributes.",
        packages=["igraph", "leidenalg", "scikit-learn"],
    )
