"""Each method of the comparison behind one signature. A time is that of fitting alone."""

import json
import random
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from importlib.util import find_spec
from typing import Any

import igraph
import numpy as np
from sklearn.cluster import KMeans
from sklearn.feature_extraction.text import TfidfTransformer

from bench import HERE, Bench
from commands import fit, output
from networks import Integers, Network, read_labels

DEBIAN_PYTHON = "/usr/bin/python3"

# probinet fills several dense tables of (non-zeros × attributes) entries in each iteration.
MOST_MTCOV_ENTRIES = 50_000_000


@dataclass(frozen=True)
class Answer:
    labels: Integers
    seconds: float
    capped_at: int | None = None
    """The iterations done, if a time limit ended the fit."""


@dataclass(frozen=True)
class Method:
    name: str
    reads: str
    fit: Callable[[Network, int], Answer]
    most_seeds: int = sys.maxsize
    takes: Callable[[Network], bool] = lambda _: True


def psbpg(bench: Bench, method: str, network: Network, seed: int) -> Answer:
    folder = bench.scratch / "peer"
    network.write(folder)
    flags = [f"--method={method}", f"--communities={network.communities}", f"--seed={seed}"]
    _, summary = fit(bench, folder, *flags, "--threads=1")
    return Answer(read_labels(folder / "fit" / "communities.csv"), summary["seconds"])


def igraph_method(name: str, nodes: int, links: Integers, seed: int) -> Answer:
    """`leiden` on modularity, or one trial of `infomap`."""
    graph = igraph.Graph(nodes, links)
    random.seed(seed)  # igraph draws from Python's generator.
    began = time.perf_counter()
    if name == "infomap":
        found = graph.community_infomap(trials=1)
    else:
        found = graph.community_leiden(objective_function="modularity")
    seconds = time.perf_counter() - began
    return Answer(np.array(found.membership), seconds)


def from_igraph(name: str, network: Network, seed: int) -> Answer:
    return igraph_method(name, network.nodes, network.links, seed)


def kmeans(network: Network, seed: int) -> Answer:
    attributes = network.attribute_matrix()
    began = time.perf_counter()
    model = KMeans(network.communities, n_init=10, random_state=seed)
    labels = model.fit_predict(TfidfTransformer().fit_transform(attributes))
    return Answer(labels, time.perf_counter() - began)


def graph_tool(nested: bool, network: Network, seed: int) -> Answer:
    request = {
        "nodes": network.nodes,
        "links": network.links.tolist(),
        "communities": network.communities,
        "seed": seed,
        "nested": nested,
    }
    script = HERE / "peer_graph_tool.py"
    answer = json.loads(output(DEBIAN_PYTHON, "-I", script, given=json.dumps(request)))
    return Answer(np.array(answer["labels"]), answer["seconds"])


def mtcov(limit: float, network: Network, seed: int) -> Answer:
    import peer_mtcov  # probinet may be absent.

    data = [network.adjacency()], network.attribute_matrix(), network.communities
    return Answer(*peer_mtcov.fit(*data, seed, limit))


def mtcov_limit(bench: Bench) -> int:
    return 1 if bench.quick else 60


def mtcov_on_layers(bench: Bench, layers: list[Any], attributes: Any, count: int) -> Answer | None:
    """None if MTCOV is absent or cannot take the network."""
    if attributes is None or not find_spec("probinet"):
        return None
    if attributes.nnz * attributes.shape[1] > MOST_MTCOV_ENTRIES:
        return None
    import peer_mtcov

    return Answer(*peer_mtcov.fit(layers, attributes, count, 0, mtcov_limit(bench)))


def mtcov_takes(network: Network) -> bool:
    return len(network.held) * network.attributes <= MOST_MTCOV_ENTRIES


def available(bench: Bench) -> tuple[list[Method], list[str]]:
    """The methods that can run here, and a note on each that may be absent."""
    methods = [
        Method("psb-pg", "both", partial(psbpg, bench, "psb-pg")),
        Method("dc-bp", "both", partial(psbpg, bench, "dc-bp")),
        Method("Leiden (igraph)", "links", partial(from_igraph, "leiden")),
        Method("Infomap (igraph)", "links", partial(from_igraph, "infomap")),
        Method("k-means (scikit-learn)", "attributes", kmeans),
    ]
    try:
        version = output(DEBIAN_PYTHON, "-Ic", "import graph_tool as g; print(g.__version__)")
        for name, nested in [("Block model", False), ("Nested model", True)]:
            methods.append(Method(f"{name} (graph-tool)", "links", partial(graph_tool, nested), 3))
        notes = [
            (
                f"graph-tool {version.split()[0]} minimises the description length at c blocks. "
                "Its nested model finds its own number, and is scored on its finest level."
            )
        ]
    except (RuntimeError, FileNotFoundError):
        notes = ["**graph-tool is absent and was left out**: `apt install python3-graph-tool`."]
    if find_spec("probinet"):
        limit = mtcov_limit(bench)
        methods.append(Method("MTCOV (probinet)", "both", partial(mtcov, limit), 1, mtcov_takes))
        notes.append(
            f"**MTCOV is capped**: it gets one start, at its default γ = 0.5, and stops after "
            f"{limit} s. Where the table says that it was stopped, a longer run may score higher. "
            "It is left out where its dense tables of (non-zeros × attributes) would pass "
            f"{MOST_MTCOV_ENTRIES:,} entries, as the limit would then allow only a few iterations."
        )
    else:
        notes.append("**probinet is absent, so MTCOV was left out**: it needs Python ≤ 3.12.")
    return methods, notes
