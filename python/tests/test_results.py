"""A fit's arrays, frames, files and display; scores, generators and sweeps."""

import json
import pickle
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import adjusted_rand_score, normalized_mutual_info_score

import psbpg
from support import LINKS, PEOPLE, ROOT, TEAMS, command, links, people


@pytest.fixture(scope="module")
def fit() -> psbpg.Fit:
    return psbpg.fit(links(), people(), truth=TEAMS)


def test_the_arrays_agree_with_the_files(fit: psbpg.Fit, tmp_path: Path) -> None:
    fit.save(tmp_path)
    assert (pd.read_csv(tmp_path / "communities.csv").community == fit.labels + 1).all()
    assert (np.diff(np.bincount(fit.labels)) <= 0).all()
    assert (fit.memberships.argmax(axis=1) == fit.labels).all()
    assert (fit.sparse_memberships.toarray() == fit.memberships).all()
    np.testing.assert_allclose(fit.memberships.sum(axis=1), 1, atol=1e-4)
    np.testing.assert_allclose(
        pd.read_csv(tmp_path / "confidence.csv").confidence, fit.confidence, atol=1e-6
    )
    levels = pd.read_csv(tmp_path / "levels.csv").groupby("level").community
    assert [(level - 1).tolist() for _, level in levels] == [one.tolist() for one in fit.levels]
    marks = pd.read_csv(tmp_path / "attributes.csv").drop(columns="phi")
    marks["community"] -= 1
    pd.testing.assert_frame_equal(
        fit.describe()[marks.columns], marks, atol=1e-5, check_dtype=False
    )
    assert fit.to_frame().community.to_dict() == dict(zip(fit.nodes, fit.labels, strict=True))


def test_a_pickle_gives_the_same_files(fit: psbpg.Fit, tmp_path: Path) -> None:
    back = pickle.loads(pickle.dumps(fit))
    fit.save(tmp_path / "a")
    back.save(tmp_path / "b")
    assert back.nodes == fit.nodes and repr(back) == repr(fit)
    for path in (tmp_path / "a").glob("[a-z]*.*"):
        assert path.read_bytes() == (tmp_path / "b" / path.name).read_bytes(), path.name


@pytest.mark.parametrize("method", ["dc-bp", "psb-pg"])
def test_a_pickle_of_the_first_release_opens_whole(method: str, tmp_path: Path) -> None:
    saved = ROOT / "python" / "tests" / "fixtures" / "format1" / method
    fit = pickle.loads((saved / "fit.pickle").read_bytes())
    info = json.loads((saved / "fit.json").read_text("utf-8"))
    for again in (fit, pickle.loads(pickle.dumps(fit))):
        again.save(tmp_path)
        assert again.nodes == [f"p{node}" for node in range(12)]
        # That release counted a number's bins among the attributes, and not the number.
        with_bins = again.info["attributes"] - again.info["numbers"] + again.info["bins"]
        for key in info.keys() - {"version", "format"}:
            assert (again.info | {"attributes": with_bins})[key] == info[key], key
        for path in saved.glob("*.csv"):
            then = pd.read_csv(path)
            pd.testing.assert_frame_equal(pd.read_csv(tmp_path / path.name)[then.columns], then)
        graph = nx.read_graphml(tmp_path / "network.graphml")
        # That release wrote the links flattened: without direction, and both ways added up.
        flat = nx.read_graphml(saved / "network.graphml")
        assert dict(graph.nodes(data=True)) == dict(flat.nodes(data=True))
        arcs = nx.to_numpy_array(graph)
        assert (arcs + arcs.T - np.diag(arcs.diagonal()) == nx.to_numpy_array(flat)).all()


@pytest.mark.parametrize("left_out", [{"drop_columns": ["pay"]}, {"keep_columns": ["team"]}])
def test_a_column_that_was_left_out_is_nowhere(left_out: dict[str, Any], tmp_path: Path) -> None:
    staff = pd.DataFrame({"team": list("aaaabbbb"), "pay": [f"secret{k}" for k in range(8)]})
    fit = psbpg.fit(nx.barbell_graph(4, 0), staff, 2, **left_out)
    fit.save(tmp_path)
    for content in [pickle.dumps(fit), *(path.read_bytes() for path in tmp_path.glob("[a-z]*"))]:
        assert b"secret" not in content


def test_saving_keeps_a_file_of_ones_own(fit: psbpg.Fit, tmp_path: Path) -> None:
    (tmp_path / "blocks.csv").write_text("mine")
    with pytest.raises(FileExistsError, match="overwrite="):
        fit.save(tmp_path)
    assert (tmp_path / "blocks.csv").read_text() == "mine"
    fit.save(tmp_path, overwrite=True)
    assert (tmp_path / "blocks.csv").read_text() != "mine"


def test_a_figure_replaces_only_a_figure(fit: psbpg.Fit, tmp_path: Path) -> None:
    path = tmp_path / "network.svg"
    path.write_text("mine")
    with pytest.raises(FileExistsError, match="overwrite="):
        fit.figure(path)
    fit.figure(path, overwrite=True)
    fit.figure(str(path))
    assert f"Community 1 ({len(fit.communities[0])} nodes)" in path.read_text("utf-8")
    with pytest.raises(ValueError, match=r"\.svg, \.png or \.pdf"):
        fit.figure(tmp_path / "network.jpg")


def test_overlap_keeps_every_membership() -> None:
    made = psbpg.generate("lfr", nodes=200, on=30, p_in=0.9)
    fit = psbpg.fit(made, overlap=True)
    own = fit.to_frame().communities
    assert own.map(len).sum() == sum(map(len, fit.communities)) > 210
    assert all(label in among for label, among in zip(fit.labels, own, strict=True))
    assert psbpg.score(made.truth, fit) == pytest.approx(fit.scores)


def test_the_display_keeps_text_as_text() -> None:
    network = nx.relabel_nodes(nx.barbell_graph(4, 0), lambda node: f"<b>{node}")
    page = psbpg.fit(network, communities=2)._repr_html_()
    assert "<svg" in page and "&lt;b&gt;3" in page and "<b>" not in page
    assert ">0</text>" in page and ">2</text>" not in page


def test_notices_and_doubts_are_warnings_at_the_callers_line() -> None:
    with pytest.warns(psbpg.Notice, match="symmetrised") as caught:
        psbpg.fit(nx.path_graph(3, nx.DiGraph))
    assert caught[0].filename == __file__
    with pytest.warns(psbpg.Notice) as caught:
        psbpg.fit(pd.DataFrame({"from": list("aab"), "to": list("bbc"), "see --bins": list("xyz")}))
    said: dict[str, Any] = {vars(one.message)["kind"]: one.message for one in caught}
    assert said["merged-repeats"].figures["count"] == 1 and "repeats=" in str(
        said["merged-repeats"]
    )
    assert '"see --bins"' in str(said["left-out-columns"])
    with pytest.warns(psbpg.FitWarning, match="max_iterations="):
        psbpg.fit(LINKS, communities=4, method="psb-pg", max_iterations=2)
    with pytest.warns(psbpg.Notice, match="cut into bins"):
        psbpg.fit(LINKS, PEOPLE, 4, "psb-pg")


def test_scores_are_those_of_scikit_learn() -> None:
    truth, found = np.random.default_rng(0).integers(4, size=(2, 60))
    scores = psbpg.score([f"class {label}" for label in truth], found)
    assert scores["nmi"] == pytest.approx(normalized_mutual_info_score(truth, found))
    assert scores["ari"] == pytest.approx(adjusted_rand_score(truth, found))
    partial = psbpg.score(np.where(np.arange(60) < 10, np.nan, truth), pd.Series(found))
    assert partial["ari"] == pytest.approx(adjusted_rand_score(truth[10:], found[10:]))
    with pytest.raises(ValueError, match="one for each of"):
        psbpg.score(truth, found[1:])
    with pytest.raises(ValueError, match="hardly overlap"):
        psbpg.score({"a": 1}, {"b": 1})


def test_groupings_are_matched_by_their_nodes(fit: psbpg.Fit, tmp_path: Path) -> None:
    fit.save(tmp_path)
    expected = json.loads(command("score", TEAMS, tmp_path / "communities.csv", "--json"))
    teams = pd.read_csv(TEAMS, index_col=0).community
    sets = [set(members.index) for _, members in teams.groupby(teams)]
    for truth in (TEAMS, teams, teams.to_dict(), sets, teams[fit.nodes].to_numpy()):
        assert psbpg.score(truth, fit) == pytest.approx(expected)
        assert psbpg.fit(links(), people(), truth=truth).scores == pytest.approx(expected)
    assert psbpg.score(TEAMS, tmp_path / "communities.csv") == pytest.approx(expected)


def test_generate_makes_the_commands_network(tmp_path: Path) -> None:
    command("generate", "lfr", "--set", "mu=0.5", "--seed", 1, "--out", tmp_path)
    made = pickle.loads(pickle.dumps(psbpg.generate("lfr", mu=0.5, seed=1)))
    assert (pd.read_csv(tmp_path / "edges.csv").to_numpy()[:, :2] == made.links + 1).all()
    assert (pd.read_csv(tmp_path / "truth.csv").community == made.truth + 1).all()
    assert (psbpg.fit(made).labels == psbpg.fit(made.adjacency, made.attributes).labels).all()
    with pytest.raises(ValueError, match="mu"):
        psbpg.generate("lfr", mu=2)


def test_a_sweep_runs_and_says_what_it_does(
    tmp_path: Path, capsys: pytest.CaptureFixture[str]
) -> None:
    config = ROOT / "configs" / "lfr_disjoint.toml"
    folder = psbpg.run(config, tmp_path, seeds=1, set={"axes.mu": [0.1, 0.5]})
    assert set(pd.read_csv(folder / "runs.csv").mu) == {0.1, 0.5}
    assert (folder / "figure1.png").exists() and "runs" in capsys.readouterr().out
    assert psbpg.run(config, tmp_path, seeds=1, set={"mu": 0.1}) == tmp_path / "trial"
    with pytest.raises(ValueError, match="no config file"):
        psbpg.run(tmp_path / "missing.toml")
