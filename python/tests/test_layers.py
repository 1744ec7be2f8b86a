"""Layers, directions and signs."""

import pickle
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import psbpg

pytestmark = pytest.mark.filterwarnings("ignore::psbpg.Notice", "ignore::psbpg.FitWarning")

ROWS = [(0, 1, 2.0, "work"), (1, 2, -1.0, "work"), (2, 3, 1.0, "work"), (3, 0, 1.0, "asks")]
FRAME = pd.DataFrame(ROWS, columns=["source", "target", "weight", "kind"])


def graph(kind: str, of: Any) -> Any:
    network = of()
    network.add_nodes_from(range(4))
    network.add_weighted_edges_from(row[:3] for row in ROWS if row[3] == kind)
    return network


def layers(fit: psbpg.Fit) -> list[tuple[str, int, int, bool]]:
    keys = "name", "links", "negative_links", "directed"
    return [tuple(layer[key] for key in keys) for layer in fit.info["layers"]]


def test_every_form_gives_the_same_layers(tmp_path: Path) -> None:
    work, asks = graph("work", nx.Graph), graph("asks", nx.DiGraph)
    forms = [
        {"work": work, "asks": asks},
        {"work": nx.to_numpy_array(work), "asks": nx.to_scipy_sparse_array(asks).todok()},
        {"work": FRAME.iloc[:3, :3], "asks": asks},
    ]
    for form in forms:
        fit = psbpg.fit(form, communities=2, method="psb-pg")
        assert layers(fit) == [("work", 3, 1, False), ("asks", 1, 0, True)]
        assert fit.nodes == [0, 1, 2, 3]
        assert any("cannot use signs" in warning for warning in fit.warnings)
    assert pickle.loads(pickle.dumps(fit)).info == fit.info
    fit.save(tmp_path)
    saved = nx.read_graphml(tmp_path / "network.graphml")
    assert saved.edges["2", "1"] == {"weight": -1.0, "layer": "work"}

    both = nx.from_pandas_edgelist(FRAME, edge_attr=True, create_using=nx.MultiDiGraph)
    for form in FRAME, both:
        fit = psbpg.fit(form, layer_column="kind", directed=True)
        assert layers(fit) == [("work", 3, 1, True), ("asks", 1, 0, True)]
    assert layers(psbpg.fit(forms[0], relation="asks")) == [("asks", 1, 0, True)]


def test_layers_share_their_nodes_and_what_is_known_of_them() -> None:
    one, other = nx.path_graph([(0, 0), (0, 1), 7]), nx.path_graph([7, "7", "x"])
    nx.set_node_attributes(one, {(0, 0): "red", (0, 1): "red", 7: "blue"}, "team")
    nx.set_node_attributes(other, "blue", "team")
    fit = psbpg.fit({1: one, 2: other}, communities=2, truth_column="team")
    assert fit.nodes == [(0, 0), (0, 1), 7, "7", "x"]
    assert fit.scores is not None
    assert fit.scores["scored_nodes"] == 5


@pytest.mark.parametrize(
    ("network", "kind", "words"),
    [
        ({}, ValueError, "empty"),
        ({"a": np.ones((2, 2)), "b": np.ones((3, 3))}, ValueError, 'different sizes.*"b"'),
        ({"a": np.full((2, 2), np.inf)}, ValueError, 'inf.*layer "a"'),
        ({"a": np.ones((2, 3))}, ValueError, "square.*layer 'a'"),
        ({"a": "links.csv"}, TypeError, "str.*layer 'a'"),
    ],
)
def test_a_bad_layer_is_named(network: Any, kind: type[Exception], words: str) -> None:
    with pytest.raises(kind, match=words):
        psbpg.fit(network)


def test_a_generated_network_gives_its_layers() -> None:
    blocks = [[0.0, 1.0], [0.0, 0.0]]
    made = psbpg.generate("sbm", sizes=[2, 3], blocks=blocks, directed=True, layers=[blocks])
    assert list(made.layers) == ["1", "2"]
    truth = np.asarray(made.truth)
    assert (made.layers["2"].toarray() == np.outer(truth == 0, truth == 1)).all()
