"""Hidden links and a few known labels, beside plain baselines, on labelled .npz networks.

    python benchmarks/questions.py FILE.npz ...

It needs the Python package, and prints a table of docs/accuracy.md.
"""

import sys
import warnings
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import roc_auc_score
from sklearn.preprocessing import normalize

import psbpg
from labelled import HOPS, Floats, Labelled, points
from networks import Integers

HIDDEN = 0.1
KNOWN = 0.05
SEED = 0


def hidden_links(network: Labelled, random: np.random.Generator) -> list[float]:
    """The AUC of Adamic and Adar's score, and ours."""
    links, size = random.permutation(network.links), len(network.truth)
    count = int(HIDDEN * len(links))
    kept = sparse.csr_array((np.ones(len(links) - count), links[count:].T), (size, size))
    kept = sparse.csr_array(kept + kept.T)
    others = random.integers(size, size=(2 * count, 2))
    is_unlinked = network.adjacency[others[:, 0], others[:, 1]] == 0
    others = others[is_unlinked & (others[:, 0] != others[:, 1])][:count]
    pairs, is_link = np.vstack([links[:count], others]), np.arange(count + len(others)) < count

    rarity = 1 / np.log(np.maximum(kept.sum(axis=1), 2))
    adamic_adar = kept[pairs[:, 0]].multiply(kept[pairs[:, 1]]) @ rarity
    ours = psbpg.fit(kept, network.attributes, seed=SEED).link_scores(pairs)
    return [float(roc_auc_score(is_link, scores)) for scores in (adamic_adar, ours)]


def step(network: Labelled) -> Any:
    looped = network.adjacency + sparse.eye_array(len(network.truth))
    scale = sparse.diags_array(looped.sum(axis=1) ** -0.5)
    return scale @ looped @ scale


def propagated(network: Labelled, known: Integers) -> Integers:
    """Zhou and others' label propagation."""
    seeds = np.zeros((len(network.truth), network.communities))
    seeds[known, network.truth[known]] = 1
    scores, walk = seeds, step(network)
    for _ in range(50):
        scores = 0.9 * (walk @ scores) + 0.1 * seeds
    return np.asarray(scores.argmax(axis=1), dtype=np.int64)


def regressed(network: Labelled, known: Integers) -> list[Integers]:
    """Logistic regression on the points, and on the smoothed points."""
    own: Floats = points(network, SEED)
    walk, walked, smoothed = step(network), own, 0.05 * own
    for _ in range(HOPS):
        walked = walk @ walked
        smoothed += 0.95 / HOPS * walked
    model = LogisticRegression(C=10, max_iter=1000)
    views = map(normalize, (own, smoothed))
    return [model.fit(view[known], network.truth[known]).predict(view) for view in views]


def known_labels(network: Labelled, random: np.random.Generator) -> list[float]:
    """The accuracy of label propagation, of the better logistic regression, and ours."""
    order = random.permutation(len(network.truth))
    known, rest = np.split(order, [int(KNOWN * len(order))])
    labels = {int(node): int(network.truth[node]) for node in known}
    fit = psbpg.fit(network.adjacency, network.attributes, seed=SEED, known=labels)

    def accuracy(found: Any) -> float:
        return float(np.mean(np.asarray(found)[rest] == network.truth[rest]))

    regressions = [] if network.attributes is None else regressed(network, known)
    return [
        accuracy(propagated(network, known)),
        max(map(accuracy, regressions), default=np.nan),
        accuracy(fit.to_frame()["name"]),
    ]


def main() -> None:
    warnings.simplefilter("ignore")
    print("| Network | Adamic–Adar | Ours | Propagation | Regression | Better of the two | Ours |")
    print("|---" * 7 + "|")
    rows = []

    def show(name: str, row: Any) -> None:
        cells = ("" if np.isnan(value) else f"{value:.3f}" for value in row)
        print(f"| {name} | {' | '.join(cells)} |", flush=True)

    for path in map(Path, sys.argv[1:]):
        network, random = Labelled.read(path), np.random.default_rng(SEED)
        links, (*baselines, ours) = hidden_links(network, random), known_labels(network, random)
        rows.append([*links, *baselines, np.nanmax(baselines), ours])
        show(path.stem, rows[-1])
    show("Mean", np.nanmean(rows, axis=0))


if __name__ == "__main__":
    main()
