"""Labelled networks in .npz files, and the plain baselines that they are scored against."""

import csv
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from sklearn.cluster import KMeans
from sklearn.decomposition import PCA, TruncatedSVD
from sklearn.feature_extraction.text import TfidfTransformer
from sklearn.preprocessing import normalize

from networks import Integers

Floats: TypeAlias = NDArray[np.float64]

DIMENSIONS = 64
HOPS = 8


def matrix(path: Path, name: str) -> sparse.csr_array:
    arrays = np.load(path)
    data, indices, starts = (arrays[f"{name}_{end}"] for end in ("data", "indices", "indptr"))
    return sparse.csr_array((data.astype(float), indices, starts), arrays[f"{name}_shape"])


@dataclass(frozen=True)
class Labelled:
    path: Path
    adjacency: sparse.csr_array
    """Undirected, unweighted and without loops."""
    attributes: Any
    """A sparse matrix, a dense one, or None."""
    truth: Integers
    """A class for each node, or -1 where it is unknown."""

    @classmethod
    def read(cls, path: Path) -> "Labelled":
        arrays = np.load(path)
        arcs = matrix(path, "adj")
        pairs = sparse.triu(arcs + arcs.T, 1).astype(bool).astype(float)
        attributes = matrix(path, "attr") if "attr_data" in arrays else arrays.get("attr_matrix")
        if attributes is not None and attributes.shape[1] == 0:
            attributes = None
        return cls(
            path, sparse.csr_array(pairs + pairs.T), attributes, arrays["labels"].astype(np.int64)
        )

    @property
    def communities(self) -> int:
        """Where labels are missing, classes below 0.5% of the known ones are taken for errors."""
        sizes = np.unique(self.truth[self.truth >= 0], return_counts=True)[1]
        return len(sizes) if self.truth.min() >= 0 else int((sizes >= 0.005 * sizes.sum()).sum())

    @property
    def links(self) -> Integers:
        return np.column_stack(sparse.triu(self.adjacency).nonzero()).astype(np.int64)


def points(network: Labelled, seed: int) -> Floats:
    """TF-IDF rows or centred numbers, in at most 64 dimensions."""
    values = network.attributes
    if sparse.issparse(values):
        reduction = TruncatedSVD(min(DIMENSIONS, values.shape[1]), random_state=seed)
        values = normalize(reduction.fit_transform(TfidfTransformer().fit_transform(values)))
    elif values.shape[1] > DIMENSIONS:
        values = PCA(DIMENSIONS, random_state=seed).fit_transform(values.astype(float))
    return np.asarray(values - values.mean(axis=0, dtype=float), dtype=float)


def kmeans(network: Labelled, seed: int, smooth: bool) -> Integers:
    own = points(network, seed)
    if smooth:
        looped = network.adjacency + sparse.eye_array(len(own))
        scale = sparse.diags_array(looped.sum(axis=1) ** -0.5)
        step, walked, own = scale @ looped @ scale, own, 0.05 * own
        for _ in range(HOPS):
            walked = step @ walked
            own += 0.95 / HOPS * walked
    model = KMeans(network.communities, n_init=5, random_state=seed)
    return np.asarray(model.fit_predict(own), dtype=np.int64)


def notes(path: Path, column: str) -> dict[str, str]:
    """One column of a table with a row for each network's `name`, if there is such a file."""
    if not path.exists():
        return {}
    with path.open(encoding="utf-8", newline="") as file:
        return {row["name"]: row[column] for row in csv.DictReader(file, delimiter="\t")}
