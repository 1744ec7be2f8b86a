"""What a fit can be asked."""

import pickle
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import psbpg


def graph() -> Any:
    """Three cliques of 15 in a ring, with one link of the first taken out."""
    ring = nx.ring_of_cliques(3, 15)
    ring.remove_edge(3, 4)
    nx.set_node_attributes(ring, {node: "abc"[node // 15] for node in ring}, "site")
    return nx.relabel_nodes(ring, {node: f"n{node}" for node in ring})


def test_the_missing_link_is_suggested_and_pairs_come_in_any_form() -> None:
    fit = psbpg.fit(graph())
    best = fit.suggest_links(3)
    assert (best.source[0], best.target[0]) == ("n3", "n4")
    for pairs in (best[["source", "target"]], best.to_numpy()[:, :2].tolist()):
        assert np.array_equal(fit.link_scores(pairs), best.score)


@pytest.mark.parametrize(
    ("pairs", "message"),
    [
        ([("n1", "nobody")], "no node 'nobody'"),
        (("n1", "n2"), "expected pairs"),
        ([("n1", "n2", "n3")], "expected pairs"),
        ([("n1", "n1")], "not two different nodes"),
    ],
)
def test_bad_pairs_are_refused(pairs: Any, message: str) -> None:
    with pytest.raises(ValueError, match=message):
        psbpg.fit(graph()).link_scores(pairs)


def test_known_names_are_the_callers_own_and_are_pickled(tmp_path: Path) -> None:
    (tmp_path / "known.csv").write_text("node,name\nn5,7\nn20,x\n")
    forms = [{"n5": 7, "n20": "x"}, pd.Series({"n5": 7, "n20": "x", "n40": None})]
    for known, first in [*((form, 7) for form in forms), (tmp_path / "known.csv", "7")]:
        fit = pickle.loads(pickle.dumps(psbpg.fit(graph(), known=known)))
        names = fit.to_frame()["name"]
        assert (names["n9"], names["n25"], pd.isna(names["n40"])) == (first, "x", True)
    with pytest.raises(ValueError, match="no node 'nobody'"):
        psbpg.fit(graph(), known={"nobody": "x"})


def test_relevance_and_roles_are_frames() -> None:
    fit = psbpg.fit(graph())
    columns, roles = fit.relevance(), fit.roles()
    assert list(columns.column) == ["site"]
    assert columns.effect[0] == pytest.approx(1)
    assert columns.p_value[0] < 1e-6
    assert "added nothing" in columns.attrs["attributes_added"]
    assert roles.outside_share["n0"] == pytest.approx(1 / 15)
    assert (roles.second_community["n5"], roles.disagrees.any()) == (-1, False)


def test_compare_names_the_communities_as_the_caller_does() -> None:
    first = {"a": "x", "b": "x", "c": "y", "d": "y", "e": "y"}
    difference = psbpg.compare(first, {"e": 2, "d": 2, "c": 1, "b": 1, "a": 1})
    assert difference.communities.to_numpy().tolist() == [["x", 1, 2, 3, 2], ["y", 2, 3, 2, 2]]
    assert difference.moved.to_dict("index") == {"c": {"a": "y", "b": 1}}
