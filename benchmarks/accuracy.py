"""dc-bp beside three plain baselines, on a folder of labelled networks."""

import time
from collections import defaultdict
from dataclasses import dataclass, field
from statistics import mean, median

import numpy as np
from sklearn.metrics import adjusted_rand_score, normalized_mutual_info_score, roc_auc_score

import kinds
import labelled
from bench import Bench
from commands import column, fit_file
from labelled import Labelled
from networks import Integers
from peer_methods import igraph_method
from tables import Row, figures, table, write_section

BASELINES = ("Leiden", "k-means", "Smoothed k-means")

# The judge and the recipes were chosen without a look at these.
HELD_OUT = {
    *("coauthor_cs", "dblp_citation", "dlpfc_151669", "fb_reed_year"),
    *("lastfm_asia", "osmfish", "pages_minilm", "sc_mouse_bladder", "usps"),
}


@dataclass
class Outcome:
    name: str
    family: str
    scores: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    seconds: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))

    def score(self, name: str) -> float | None:
        if name == "Best baseline":
            return max(mean(self.scores[other]) for other in BASELINES if other in self.scores)
        return mean(self.scores[name]) if name in self.scores else None

    def ratio(self, first: str, second: str) -> float | None:
        if second not in self.seconds:
            return None
        return median(self.seconds[first]) / median(self.seconds[second])


def measure(bench: Bench, network: Labelled, family: str, seeds: int) -> Outcome:
    outcome, known = Outcome(network.path.stem, family), network.truth >= 0
    truth, classes, scores = network.truth[known], network.communities, outcome.scores

    def record(name: str, labels: Integers, seconds: float) -> None:
        scores[name].append(normalized_mutual_info_score(truth, labels[known]))
        outcome.seconds[name].append(seconds)

    for seed in range(seeds):
        out, seconds = fit_file(bench, network.path, f"--communities={classes}", f"--seed={seed}")
        record("dc-bp", column(out / "communities.csv", 1).astype(np.int64), seconds)
        for name in BASELINES[1:] if network.attributes is not None else ():
            began = time.perf_counter()
            labels = labelled.kmeans(network, seed, smooth=name == "Smoothed k-means")
            record(name, labels, time.perf_counter() - began)

        answer = igraph_method("leiden", len(known), network.links, seed)
        record("Leiden", answer.labels, answer.seconds)
        scores["Leiden's ARI"].append(adjusted_rand_score(truth, answer.labels[known]))
        scores["Leiden's count"].append(len(set(answer.labels)))

        out, seconds = fit_file(bench, network.path, f"--seed={seed}")
        labels = column(out / "communities.csv", 1).astype(np.int64)
        record("Default", labels, seconds)
        count, labels = len(set(labels)), labels[known]
        majority = {one: np.bincount(truth[labels == one]).argmax() for one in set(labels)}
        is_right = truth == np.array([majority[label] for label in labels])
        confidence = column(out / "confidence.csv", 1)[known]
        scores["Classes"].append(classes)
        scores["Count"].append(count)
        scores["Within 3×"].append(classes / 3 <= count <= 3 * classes)
        scores["ARI"].append(adjusted_rand_score(truth, labels))
        scores["Excess confidence"].append(confidence.mean() - is_right.mean())
        if not is_right.all():
            scores["AUC"].append(roc_auc_score(is_right, confidence))
    return outcome


def means(outcomes: list[Outcome], names: tuple[str, ...], digits: int) -> dict[str, str]:
    def cell(name: str) -> str:
        values = [value for one in outcomes if (value := one.score(name)) is not None]
        return f"{mean(values):.{digits}f}" if values else ""

    return {name: cell(name) for name in names}


def time_ratio(outcomes: list[Outcome], first: str, second: str) -> str:
    ratios = [ratio for one in outcomes if (ratio := one.ratio(first, second)) is not None]
    return figures(median(ratios)) if ratios else ""


def default_row(name: str, outcomes: list[Outcome]) -> Row:
    return {
        "Network": name,
        **means(outcomes, ("Classes", "Count", "Leiden's count"), 0),
        **means(outcomes, ("Within 3×",), 2),
        **means(outcomes, ("ARI", "Leiden's ARI", "AUC", "Excess confidence"), 3),
        "Time over that with c": time_ratio(outcomes, "Default", "dc-bp"),
    }


def given_row(name: str, outcomes: list[Outcome], credit: str) -> Row:
    return {
        "Network": name,
        **means(outcomes, (*BASELINES, "Best baseline", "dc-bp"), 3),
        "Time over smoothed k-means": time_ratio(outcomes, "dc-bp", "Smoothed k-means"),
        "Data and labels": credit,
    }


def groups(outcomes: list[Outcome]) -> list[tuple[str, list[Outcome]]]:
    """What each row of a table stands for: a network, a family, or all."""
    rows: list[tuple[str, list[Outcome]]] = []
    for family in sorted({one.family for one in outcomes}):
        members = [one for one in outcomes if one.family == family]
        rows += [(one.name + " †" * (one.name in HELD_OUT), [one]) for one in members]
        rows += [(f"**{family}**", members)] * bool(family)
    if held := [one for one in outcomes if one.name in HELD_OUT]:
        rest = [one for one in outcomes if one.name not in HELD_OUT]
        rows += [("**Without †**", rest), ("**With †**", held)]
    return [*rows, ("**All**", outcomes)]


def run(bench: Bench) -> None:
    paths = sorted(bench.suite.glob("*.npz"), key=lambda path: path.stat().st_size)
    if not paths:
        raise FileNotFoundError(f"{bench.suite} has no .npz files; name a folder with --suite")
    paths, seeds = (paths[:2], 1) if bench.quick else (sorted(paths), 3)
    families = labelled.notes(bench.suite / "scores.tsv", "family")
    credits = labelled.notes(bench.suite / "sources.tsv", "credit")
    rows = groups(
        [measure(bench, Labelled.read(path), families.get(path.stem, ""), seeds) for path in paths]
    )
    write_section(
        bench,
        "accuracy",
        "# Labelled networks",
        f"Means over {seeds} seeds, on the nodes that have a label. † marks the networks that were "
        "set aside while dc-bp's judge and recipes were chosen. Times are those of fitting on one "
        "thread, and bold rows give their medians.",
        "## The default answer",
        table([default_row(name, group) for name, group in rows]),
        "*Within 3×* is the share of fits whose count is within a factor of 3 of the classes. "
        "*AUC* is how well low confidence picks out the nodes outside their community's majority "
        "class, and *excess confidence* is the mean confidence less the share of nodes inside it.",
        "## NMI with c given",
        table([given_row(name, group, credits.get(name.rstrip(" †"), "")) for name, group in rows]),
        "Leiden finds its own number. k-means takes the best of 5 starts, on TF-IDF rows or "
        "centred numbers X in at most 64 dimensions. Smoothed k-means runs on "
        "0.05 X + 0.95 · mean(SX … S⁸X), where S is the symmetrically normalised adjacency matrix "
        "with loops.",
        packages=["igraph", "scikit-learn"],
    )
    kinds.run(bench)
