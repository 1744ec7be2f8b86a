"""Objects as people hold them: a frame is read as its file is, and one rule joins rows to nodes."""

import io
from pathlib import Path
from typing import Any

import anndata
import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import adjusted_rand_score
from sklearn.neighbors import kneighbors_graph

import psbpg

TEAM = np.array(["red"] * 20 + ["blue"] * 20)
IS_RED = TEAM == "red"
PLANTED = nx.planted_partition_graph(2, 20, 0.5, 0.03, seed=1)
LINKS = pd.DataFrame(list(PLANTED.edges), columns=["source", "target"])
LINKS = LINKS.sample(frac=1, random_state=0)
GRAPH = nx.from_pandas_edgelist(LINKS)
MATRIX = nx.to_scipy_sparse_array(GRAPH, nodelist=range(40))
SHUFFLED = np.random.default_rng(0).permutation(40)
PEOPLE = pd.DataFrame({"id": SHUFFLED, "team": TEAM[SHUFFLED]})
NAMED = LINKS.map("p{}".format)


def quick_fit(network: Any, attributes: Any = None, **keywords: Any) -> psbpg.Fit:
    return psbpg.fit(network, attributes, 2, restarts=1, threads=1, **keywords)


def saved(fit: psbpg.Fit, folder: Path) -> bytes:
    fit.save(folder)
    return (folder / "network.graphml").read_bytes() + (folder / "attributes.csv").read_bytes()


def random_links(rng: np.random.Generator) -> tuple[Any, bool]:
    """A table of links in some layout, and whether its file needs the index."""
    ends = LINKS.sample(70, replace=True, random_state=rng).reset_index(drop=True)
    ends = ends.map(str(rng.choice(["{}", "n{}"])).format) if rng.random() < 0.5 else ends + 100
    amounts = rng.integers(1, 9, 70) * rng.choice([1, 0.37])
    layout = rng.integers(4)
    if layout == 0:
        matrix = nx.to_pandas_adjacency(nx.from_pandas_edgelist(ends))
        return matrix * rng.choice([1, 0.37]), True
    if layout == 1:
        return ends.assign(weight=amounts).groupby(["source", "target"]).sum(), True
    names = [["from", "to"], ["i", "j"], ["gene_a", "gene_b"]][rng.integers(3)]
    table = ends.set_axis(names, axis=1)
    others = {"weight": amounts, "time": 1000 + 20 * np.arange(70), "kind": rng.choice(TEAM, 70)}
    for name in rng.permutation(list(others))[: rng.integers(4)]:
        table.insert(int(rng.choice([0, table.shape[1]])), str(name), others[name])
    return table.sample(frac=1, random_state=rng), False


@pytest.mark.filterwarnings("ignore::psbpg.FitWarning")
@pytest.mark.parametrize("seed", range(20))
def test_a_random_table_gives_the_network_of_its_file(seed: int, tmp_path: Path) -> None:
    rng = np.random.default_rng(seed)
    links, has_index = random_links(rng)
    links.to_csv(tmp_path / "links.csv", index=has_index)
    ids = rng.permutation(np.array(quick_fit(links).nodes))
    ages = np.where(rng.random(len(ids)) < 0.1, np.nan, rng.normal(40, 9, len(ids)))
    nodes = pd.DataFrame({"team": rng.choice(TEAM, len(ids)), "name": ids, "age": ages})
    nodes.to_csv(tmp_path / "nodes.csv", index=False)
    of_files = quick_fit(tmp_path / "links.csv", tmp_path / "nodes.csv")
    assert saved(quick_fit(links, nodes), tmp_path / "a") == saved(of_files, tmp_path / "b")


ALL_PAIRS = [(i, j, int(GRAPH.has_edge(i, j))) for i in range(40) for j in range(i)]


@pytest.mark.parametrize(
    "links",
    [
        pd.read_csv(io.StringIO(nx.to_pandas_adjacency(GRAPH).to_csv()), index_col=0),
        LINKS.astype({"target": float}),
        LINKS.assign(calls=2, minutes=3).groupby(["source", "target"]).sum(),
        LINKS.groupby(["source", "target"]).size(),
        pd.DataFrame({"time": 20 * np.arange(len(LINKS)), "i": LINKS.source, "j": LINKS.target}),
        pd.DataFrame(ALL_PAIRS, columns=["from", "to", "tie"]),
        pd.crosstab(LINKS.source, LINKS.target),
        pd.concat([LINKS, pd.DataFrame({"source": [3, np.nan], "target": [np.nan, 5]})]),
    ],
)
def test_a_frame_in_any_layout_has_the_links_and_the_callers_nodes(links: Any) -> None:
    fit = quick_fit(links)
    assert sorted(fit.nodes) == list(range(40))  # type: ignore[type-var]
    assert fit.info["links"] == len(LINKS)


def test_ends_that_print_alike_are_one_node() -> None:
    assert len(quick_fit(LINKS.astype({"target": str})).nodes) == 40


def test_long_ids_keep_their_digits_and_two_kinds_stay_apart() -> None:
    assert set(quick_fit((LINKS + 2**60).astype({"target": "uint64"})).nodes) == {
        2**60 + node for node in range(40)
    }
    with pytest.raises(ValueError, match="digits"):
        quick_fit((LINKS * 1000 + 2**60).astype({"target": float}))
    kinds = pd.crosstab(LINKS.source.map("u{}".format), (LINKS.target % 7).map("t{}".format))
    assert len(quick_fit(kinds).nodes) == LINKS.source.nunique() + 7


@pytest.mark.parametrize(
    ("network", "table"),
    [
        (GRAPH, PEOPLE.sort_values("id")),
        (GRAPH, PEOPLE.rename(columns={"id": "user_id"}).sort_values("team")),
        (GRAPH, pd.DataFrame({"team": TEAM})),
        (GRAPH, pd.DataFrame({"site": 1234567890123456789 + IS_RED.astype(np.int64)})),
        (
            NAMED,
            pd.DataFrame(
                {"who": PEOPLE.id.map("p{}".format), "team": PEOPLE.team}
            ).convert_dtypes(),
        ),
        (MATRIX, pd.DataFrame({"rank": SHUFFLED, "team": TEAM})),
        (LINKS, pd.DataFrame({"income": 5000 + 100 * SHUFFLED, "team": TEAM})),
    ],
)
def test_each_row_reaches_its_own_node(network: Any, table: Any) -> None:
    assert quick_fit(network, table).describe().rate_inside.max() > 0.99


def test_where_labels_and_positions_disagree_it_stops() -> None:
    rows = PEOPLE.set_index("id").rename_axis(None)
    with pytest.raises(ValueError, match="order"):
        quick_fit(MATRIX, rows)
    with pytest.raises(ValueError, match="id_column="):
        quick_fit(GRAPH, pd.DataFrame({"rank": SHUFFLED, "team": TEAM}))
    with pytest.raises(ValueError, match="order"):
        psbpg.score(rows.team, quick_fit(MATRIX))
    with pytest.raises(ValueError, match="enumerate"):
        psbpg.score(TEAM, quick_fit(LINKS))
    assert quick_fit(MATRIX, PEOPLE, id_column="id").describe().rate_inside.max() > 0.99


def test_groupings_are_joined_as_attributes_are() -> None:
    fit = quick_fit(LINKS, truth=TEAM)
    assert fit.scores and fit.scores["nmi"] == 1
    assert psbpg.score(pd.Series(TEAM), fit)["nmi"] == 1
    assert psbpg.score(pd.Series(TEAM), fit.to_frame().community)["nmi"] == 1
    assert psbpg.score(pd.Series(TEAM, range(1, 41)), quick_fit(LINKS + 1))["nmi"] == 1
    named = igraph.Graph(40, LINKS.to_numpy().tolist(), vertex_attrs={"name": SHUFFLED.tolist()})
    clustering = igraph.VertexClustering(named, IS_RED.astype(int).tolist())
    assert psbpg.score(clustering, quick_fit(named))["nmi"] == 1


def test_the_weights_of_graphs(tmp_path: Path) -> None:
    many = nx.complete_graph(40, nx.MultiGraph)
    many.add_edges_from([(i, j) for i in range(40) for j in range(i) if TEAM[i] == TEAM[j]] * 4)
    assert adjusted_rand_score(TEAM, quick_fit(many).labels) == 1
    pairs = [(i, j, 10 if TEAM[i] == TEAM[j] else 0.1) for i, j, _ in ALL_PAIRS]
    graph = igraph.Graph.DataFrame(pd.DataFrame(pairs, columns=["a", "b", "weights"]), False)
    assert adjusted_rand_score(TEAM, quick_fit(graph).labels) == 1
    graph.es["calls"] = graph.es["weights"]
    del graph.es["weights"]
    with pytest.raises(ValueError, match="calls.*weight_column="):
        quick_fit(graph)
    ring = igraph.Graph.Ring(3)
    ring.es["weight"] = [2, np.nan, 3]
    psbpg.fit(ring, communities=1).save(tmp_path)
    assert nx.read_graphml(tmp_path / "network.graphml").size("weight") == 6


def test_the_estimator_reads_a_frame_as_its_array_and_goes_by_labels() -> None:
    rng = np.random.default_rng(0)
    counts = rng.poisson(0.3 + 4 * (IS_RED[:, None] == (np.arange(8) < 4)))
    estimator = psbpg.Communities(2, n_jobs=-2)
    labels = estimator.fit_predict(counts)
    assert adjusted_rand_score(TEAM, labels) == 1
    assert (estimator.fit_predict(pd.DataFrame(counts, columns=list("abcdefgh"))) == labels).all()
    values = pd.DataFrame({"x": rng.normal(size=40) + 3 * IS_RED})
    for rows in (np.arange(40), SHUFFLED):
        labels = estimator.fit_predict(values.iloc[rows], adjacency=nx.to_pandas_adjacency(GRAPH))
        assert adjusted_rand_score(TEAM[rows], labels) == 1


def cells() -> Any:
    kind, batch = np.arange(100) % 2, np.arange(100) // 50
    corrected = np.random.default_rng(0).normal(size=(100, 10)) + 8 * np.outer(kind, np.eye(10)[0])
    near = kneighbors_graph(corrected, 10)
    obs = pd.DataFrame({"kind": kind.astype(str)}, [f"cell{cell}" for cell in range(100)])
    obsm = {"pca": corrected + 4 * np.outer(batch, 1 - np.eye(10)[0]), "harmony": corrected}
    return anndata.AnnData(obs=obs, obsm=obsm, obsp={"connectivities": near.maximum(near.T)})


def test_annotate_uses_what_the_neighbours_were_found_in() -> None:
    adata = cells()
    assert (
        psbpg.annotate(adata, communities=2, copy=True).uns["psbpg"]["params"]["use_rep"] == "pca"
    )
    adata.uns["neighbors"] = {"params": {"use_rep": "harmony"}}
    fit = psbpg.annotate(adata, communities=2, truth=adata.obs.kind[::-1], return_fit=True)
    assert adata.uns["psbpg"]["params"]["use_rep"] == "harmony"
    assert adata.uns["psbpg"]["scores"]["nmi"] == 1 and fit.nodes == adata.obs_names.tolist()


def test_annotate_replaces_only_what_it_wrote() -> None:
    adata = cells()
    adata.obs["own_level_notes"] = adata.obs["own_level_7"] = adata.obs["taken_confidence"] = "mine"
    for _ in range(2):
        psbpg.annotate(adata, "harmony", "own", communities=2)
    with pytest.raises(ValueError, match="taken_confidence"):
        psbpg.annotate(adata, "harmony", "taken", communities=2)
    assert (adata.obs[["own_level_notes", "own_level_7", "taken_confidence"]] == "mine").all(
        axis=None
    )
