"""Comparing two groupings of the same nodes."""

import json
import os
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _native
from ._arrays import Nodes, ids_of, is_from, is_path, speller
from ._columns import is_missing
from ._messages import Notice, warn
from ._network import igraph_nodes
from ._result import Fit


def score(truth: Any, found: Any) -> dict[str, Any]:
    """Compares two groupings, as `psbpg score` does.

    Each is a label for each node, a dictionary or series from nodes to labels, a list of
    communities as collections of nodes, a `Fit`, an igraph clustering, or a path. They are joined
    as rows of attributes are: by their labels, and by position if they have none.
    Nodes whose true label is None or NaN are not scored.

    Returns `nmi`, `ami`, `ari`, `accuracy`, `gnmi`, `lfk`, `f1`, `omega` and `scored_nodes`. The
    first four are None unless each scored node is in exactly one community of both.
    """
    _, count, covers = joined(Grouping.of(truth), Grouping.of(found))
    scores: dict[str, Any] = json.loads(_native.score(count, *covers))
    return scores


def joined(known: "Grouping", other: "Grouping") -> tuple[Nodes, int, list[list[list[int]]]]:
    """The nodes of one of them, how many both have together, and the communities of each."""
    base = max(other, known, key=_precedence)
    nodes = range(len(base.labels)) if base.kind == "absent" else base.labels
    moved, count = (other if base is known else known).over(nodes, base.order, True)
    return nodes, count, [base.communities, moved] if base is known else [moved, base.communities]


def _precedence(grouping: "Grouping") -> tuple[int, bool]:
    """Of two groupings, the higher gives the nodes to which the other is joined."""
    kinds = ["row numbers", "members", "keys", "column", "absent", "fit"]
    return kinds.index(grouping.kind), list(grouping.labels) != list(range(len(grouping.labels)))


@dataclass(frozen=True)
class Grouping:
    """Communities as lists of rows, with the label of each row."""

    communities: list[list[int]]
    labels: Nodes
    # What the labels are, and what their order means, in the words of `_native.join`.
    kind: str
    order: str = "declared"
    # What the caller calls each community, if not by its position.
    names: list[Hashable] | None = None

    @staticmethod
    def of(given: Any) -> "Grouping":
        if isinstance(given, Fit):
            return Grouping(given._native.cover(), given.nodes, "fit", given._order)
        if is_path(given):
            ids, communities, names, notices = _native.read_grouping(os.fsdecode(given))
            warn(notices, Notice)
            return Grouping(communities, ids, "members", "unordered", list(names))
        if is_from("igraph", "VertexClustering", given) or is_from("igraph", "VertexCover", given):
            return Grouping(list(map(list, given)), igraph_nodes(given.graph), "keys")
        if isinstance(given, Mapping):
            return _labelled(given.values(), list(given), "keys")
        if is_from("pandas", "Series", given):
            index = given.index
            kind = "row numbers" if index.name is None and index.dtype.kind in "iu" else "column"
            return _labelled(given.tolist(), index.tolist(), kind)
        if not isinstance(given, Iterable) or getattr(given, "ndim", 1) != 1:
            raise TypeError(f"found {type(given).__name__}, expected labels or communities")
        items = given.tolist() if isinstance(given, np.ndarray) else list(given)
        if not items or not all(isinstance(one, _COLLECTIONS) for one in items):
            return _labelled(items, [""] * len(items), "absent", "positions")
        known: dict[Hashable, int] = {}
        communities = [[known.setdefault(node, len(known)) for node in one] for one in items]
        return Grouping(communities, list(known), "members", "unordered")

    def over(self, nodes: Nodes, order: str, knows_order: bool) -> tuple[list[list[int]], int]:
        """The communities as positions in `nodes`, and how many positions there are."""
        if self.kind != "absent" and list(self.labels) == list(nodes):
            return self.communities, len(nodes)
        ids = ids_of(nodes)
        labels = list(map(speller(nodes, ids), self.labels))
        kind = "keys" if self.kind == "fit" else self.kind
        rows, notices = _native.join(ids, order, labels, kind, knows_order)
        warn(notices, Notice)
        moved = [[rows[row] for row in members] for members in self.communities]
        count = max([len(nodes), *(row + 1 for row in rows if row is not None)])
        return [[row for row in members if row is not None] for members in moved], count


def _labelled(labels: Iterable[Any], rows: Nodes, kind: str, order: str = "declared") -> Grouping:
    members: dict[Hashable, list[int]] = {}
    for row, own in enumerate(labels):
        for label in own if isinstance(own, _COLLECTIONS) else [own]:
            if label is not None and not is_missing(label):
                members.setdefault(label, []).append(row)
    return Grouping(list(members.values()), rows, kind, order, list(members))


_COLLECTIONS = (set, frozenset, list, range, np.ndarray)
