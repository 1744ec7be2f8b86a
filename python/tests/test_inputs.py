"""Every way of giving the data leads to the command's answer."""

from pathlib import Path
from typing import Any

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp

import psbpg
from support import LINKS, PEOPLE, assert_same_as_command, links, people


def graph() -> Any:
    return nx.from_pandas_edgelist(links())


def graph_with_data() -> Any:
    network = graph()
    nx.set_node_attributes(network, people().to_dict("index"))
    return network


@pytest.mark.parametrize(
    "data",
    [
        lambda: (LINKS, str(PEOPLE)),
        lambda: (LINKS, people()),
        lambda: (LINKS, pd.read_csv(PEOPLE)),
        lambda: (links(), PEOPLE),
        lambda: (links(), people()),
        lambda: (links()[["target", "source"]].astype("category"), pd.read_csv(PEOPLE)),
        lambda: (links().set_axis([0, 1], axis=1), people().convert_dtypes()),
        lambda: (graph(), people().rename_axis("who").reset_index()),
        lambda: (graph(), PEOPLE),
        lambda: (nx.to_pandas_adjacency(graph()), people()),
        lambda: (igraph.Graph.TupleList(links().to_numpy().tolist()), people()),
    ],
)
def test_the_example_in_any_form(data: Any, tmp_path: Path) -> None:
    network, attributes = data()
    fit = psbpg.fit(network, attributes, seed=3)
    assert_same_as_command(fit, tmp_path, LINKS, "--attributes", PEOPLE, "--seed", 3)
    assert fit.nodes == list(graph())


def test_node_data_is_read_as_that_of_a_gml_file(tmp_path: Path) -> None:
    network = graph_with_data()
    nx.write_gml(network, tmp_path / "g.gml")
    assert_same_as_command(psbpg.fit(network), tmp_path, tmp_path / "g.gml")
    converted = igraph.Graph.from_networkx(network, vertex_attr_hashable="name")
    assert_same_as_command(psbpg.fit(converted), tmp_path, tmp_path / "g.gml")


@pytest.mark.parametrize("method", ["dc-bp", "psb-pg", "kmeans"])
@pytest.mark.parametrize("form", [sp.csr_array, sp.coo_matrix, sp.lil_array, sp.csr_array.toarray])
def test_matrices_are_read_as_their_files(form: Any, method: str, tmp_path: Path) -> None:
    made = psbpg.generate("gn", z_out=6)
    noise = np.random.default_rng(0).normal(size=(128, 4))
    points = np.asfortranarray(noise + np.eye(4)[made.truth], np.float32)
    sp.save_npz(tmp_path / "a.npz", sp.csr_matrix(made.adjacency))
    np.save(tmp_path / "x.npy", points)
    fit = psbpg.fit(form(made.adjacency), points, 4, method)
    words = tmp_path / "a.npz", "--attributes", tmp_path / "x.npy", "-c", 4, "--method", method
    assert_same_as_command(fit, tmp_path, *words)
    assert fit.nodes == list(range(128))


def test_sparse_counts_are_read_as_their_file(tmp_path: Path) -> None:
    made = psbpg.generate("gn", z_out=7)
    counts = sp.csc_matrix(made.attributes.astype(np.int8))
    sp.save_npz(tmp_path / "a.npz", sp.csr_matrix(made.adjacency))
    sp.save_npz(tmp_path / "x.npz", counts)
    fit = psbpg.fit(made.adjacency.astype(bool), counts)
    assert_same_as_command(fit, tmp_path, tmp_path / "a.npz", "--attributes", tmp_path / "x.npz")


def test_rows_follow_the_numbers_of_an_edge_list(tmp_path: Path) -> None:
    made = psbpg.generate("gn", z_out=7)
    frame = pd.DataFrame(made.links, columns=["from", "to"]).sample(frac=1, random_state=0)
    frame["weight"] = np.arange(len(frame)) % 3 + 0.5
    frame.to_csv(tmp_path / "links.csv", index=False)
    np.save(tmp_path / "x.npy", made.attributes)
    fit = psbpg.fit(frame, made.attributes, 4)
    words = tmp_path / "links.csv", "--attributes", tmp_path / "x.npy", "-c", 4
    assert_same_as_command(fit, tmp_path, *words)
    assert psbpg.score(dict(enumerate(made.truth)), fit)["nmi"] > 0.7


@pytest.mark.parametrize("width", [3, 40])
def test_vectors_in_columns_or_cells_are_read_as_their_file(width: int, tmp_path: Path) -> None:
    table = people()
    points = np.random.default_rng(1).normal(size=(len(table), width)).round(3)
    frames = [pd.DataFrame(points, table.index).add_prefix("e"), table.assign(text=list(points))]
    for frame, saved in zip(frames, [frames[0], table.assign(text=points.tolist())], strict=True):
        saved.to_csv(tmp_path / "x.csv")
        fit = psbpg.fit(links(), frame, 4)
        assert_same_as_command(fit, tmp_path, LINKS, "--attributes", tmp_path / "x.csv", "-c", 4)


def test_flags_are_keywords(tmp_path: Path) -> None:
    fit = psbpg.fit(
        links(), people(), 4, "psb-pg", overlap=True, restarts=np.int64(2), drop_columns=["site"]
    )
    flags = [
        "-c",
        "4",
        "--method",
        "psb-pg",
        "--overlap",
        "--restarts",
        "2",
        "--drop-columns",
        "site",
    ]
    assert_same_as_command(fit, tmp_path, LINKS, "--attributes", PEOPLE, *flags)


def test_nodes_may_be_any_hashable_objects(tmp_path: Path) -> None:
    nodes = [1, "1", (1, 2), frozenset([3]), "", 2.5, object(), "=A1", "é", "e\u0301"]
    network = nx.relabel_nodes(nx.barbell_graph(5, 0), dict(enumerate(nodes)))
    table = pd.DataFrame({"side": list("aaaaabbbbb")}, pd.Index(nodes, tupleize_cols=False))
    fit = psbpg.fit(network, table[::-1], 2)
    assert fit.nodes == nodes and fit.to_frame().index.tolist() == nodes
    assert fit.communities == [nodes[:5], nodes[5:]]
    assert fit.describe().attribute.tolist() == ["side=a", "side=b"]
    fit.save(tmp_path)
    assert pd.read_csv(tmp_path / "communities.csv", na_filter=False).node.is_unique


def test_a_frame_may_add_nodes_or_name_those_of_a_matrix() -> None:
    network = nx.barbell_graph(4, 0)
    table = pd.DataFrame({"side": list("aaaabbbbb")}, [*range(8), 99])
    with pytest.warns(psbpg.Notice, match="added 1 node"):
        assert psbpg.fit(network, table, 2).nodes == [*range(8), 99]
    assert len(psbpg.fit(network, table, 2, extra_nodes="drop").nodes) == 8
    named = table[:8].set_axis(list("stuvwxyz"))
    assert psbpg.fit(nx.to_numpy_array(network), named, 2).nodes == list("stuvwxyz")


def test_a_column_of_small_numbers_does_not_rename_a_matrix() -> None:
    table = pd.DataFrame({"years": [1, 2, 3, 4, 5, 20, 21, 22]})
    assert psbpg.fit(nx.to_numpy_array(nx.barbell_graph(4, 0)), table, 2).nodes == list(range(8))


def test_dtypes_are_respected() -> None:
    side = np.repeat([0, 1], 10)
    table = pd.DataFrame(
        {
            "code": pd.Categorical(side * 7 + 100),
            "member": pd.array([None, *(side[1:] == 0)], "boolean"),
            "age": pd.array([None, *(50 - 20 * side[1:] + np.arange(19) - 9)], "Int64"),
            "joined": pd.to_datetime("2001-01-01") + pd.to_timedelta(side * 3650 + range(20), "D"),
            "wait": pd.to_timedelta(side * 100.5 + range(20), "s"),
            "tags": [{"ice", "snow"} if one else ["sand"] for one in side],
        }
    )
    marks = psbpg.fit(nx.barbell_graph(10, 0), table, 2).describe()
    first = marks[marks.community == 0].set_index("attribute")
    assert set(first.index) == {"code=100", "member", "age", "joined", "wait", "tags=sand"}
    assert first.rate_inside["member"] == 1
    assert first.mean_inside["age"] == table.age[:10].mean()


def test_the_inputs_are_left_as_they_were() -> None:
    twice = sp.csr_array(([1.0, 1.0, 2.0], [1, 1, 0], [0, 2, 3]), shape=(2, 2))
    psbpg.fit(twice, communities=1)
    assert twice.data.tolist() == [1, 1, 2]


PAIR = np.array([[0, 1], [1, 0]])


@pytest.mark.parametrize(
    ("arguments", "settings", "kind", "words"),
    [
        ([PAIR, np.ones((3, 2))], {}, ValueError, "3 rows"),
        ([PAIR, sp.csr_array((1, 2))], {}, ValueError, "1 row"),
        ([PAIR, pd.DataFrame({"a": [1.5]})], {}, ValueError, "1 row"),
        ([PAIR, pd.DataFrame({"a": [1, 2]}, ["x", "x"])], {}, ValueError, "again"),
        ([PAIR, [[np.inf], [1]]], {}, ValueError, "inf"),
        ([PAIR, [["a"], ["b"]]], {}, ValueError, "data frame"),
        ([PAIR, np.ones((2, 2, 2))], {}, ValueError, "shape"),
        ([PAIR, 5], {}, TypeError, "int"),
        ([PAIR * np.nan], {}, ValueError, "NaN"),
        ([-1e31 * PAIR], {}, ValueError, "from -1e30"),
        ([PAIR * 1j], {}, TypeError, "complex"),
        ([np.ones((2, 3))], {}, ValueError, "square"),
        ([np.ones((0, 0))], {}, ValueError, "no nodes"),
        ([nx.Graph()], {}, ValueError, "no nodes"),
        ([nx.Graph([(0, 1, {"weight": -2})])], {"method": "louvain"}, ValueError, "use signs"),
        ([nx.Graph([(0, 1, {"weight": "heavy"})])], {}, ValueError, "weights"),
        ([pd.DataFrame({"source": [0], "target": [1], "weight": [np.inf]})], {}, ValueError, "inf"),
        ([pd.DataFrame({"source": [0, 1]})], {}, ValueError, "1 column"),
        ([LINKS, pd.DataFrame({"a": [1, 2]}, ["x", "y"])], {}, ValueError, "hardly overlap"),
        ([None], {}, TypeError, "NoneType"),
        (["no-such-file.csv"], {}, FileNotFoundError, "no-such-file"),
        ([PAIR], {"restart": 2}, ValueError, "did you mean `restarts`"),
        ([PAIR], {"restarts": object()}, TypeError, "restarts"),
        ([PAIR], {"tolerance": np.nan}, ValueError, "tolerance"),
        ([PAIR], {"method": "dcbp"}, ValueError, "dc-bp"),
        ([PAIR], {"communities": 0}, ValueError, "communities"),
        ([PAIR], {"communities": 2.5}, ValueError, "communities"),
        ([PAIR], {"communities": 10**30}, ValueError, "communities"),
        ([PAIR], {"seed": -1}, ValueError, "seed"),
        ([PAIR], {"seed": 1.5}, TypeError, "seed"),
        ([LINKS, PEOPLE], {"drop_columns": ["x"]}, ValueError, "for drop_columns="),
    ],
)
def test_bad_input_is_refused_with_the_cause(
    arguments: list[Any], settings: dict[str, Any], kind: type[Exception], words: str
) -> None:
    with pytest.raises(kind, match=words):
        psbpg.fit(*arguments, **settings)
