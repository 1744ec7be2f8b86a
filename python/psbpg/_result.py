"""The result of a fit."""

import html
import json
import os
from collections.abc import Hashable, Iterable, Sized
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _native
from ._arrays import Floats, Labels, Nodes, is_from
from ._cached import cached
from ._messages import Notice, warn, whole

if TYPE_CHECKING:
    import pandas as pd
    from scipy.sparse import csr_array

MARK_COLUMNS = [
    "community",
    "rank",
    "attribute",
    "rate_inside",
    "rate_outside",
    "mean_inside",
    "mean_outside",
    "distinctiveness",
]


def positions(nodes: Nodes, wanted: Iterable[Any]) -> list[int]:
    """Where each wanted node stands. The id 7 finds the node "7" of a file, and the other way."""
    known: dict[Hashable, int] = {str(node): at for at, node in enumerate(nodes)}
    known |= {node: at for at, node in enumerate(nodes)}
    found = []
    for node in wanted:
        at = known.get(node, known.get(str(node))) if isinstance(node, Hashable) else None
        if at is None:
            raise ValueError(f"the network has no node {node!r}")
        found.append(at)
    return found


class Fit:
    """What `psbpg.fit` found. Communities count from 0, the largest first; files count from 1."""

    nodes: list[Hashable]
    """The caller's own nodes, in the order of every array here."""

    def __init__(
        self,
        native: _native.Fit,
        nodes: Nodes,
        order: str = "declared",
        names: dict[str, Hashable] | None = None,
    ) -> None:
        self._native, self._order, self._names = native, order, names or {}
        self.nodes = list(nodes)

    def __reduce__(self) -> tuple[Any, ...]:
        return Fit, (self._native, self.nodes, self._order, self._names)

    @cached
    def labels(self) -> Labels:
        """Each node's community. Of several it is the strongest, and of none it is -1."""
        return self._native.labels()

    @cached
    def communities(self) -> list[list[Hashable]]:
        """The nodes of each community. With `overlap`, a node may be in several."""
        return [self._named(members) for members in self._native.cover()]

    @cached
    def memberships(self) -> Floats:
        """Each node's share in each community, a row a node. Rows sum to 1.

        Any columns past the last community are those in which no node ended.
        """
        shape, rows, columns, shares = self._native.memberships()
        dense = np.zeros(shape)
        dense[rows, columns] = shares
        return dense

    @property
    def sparse_memberships(self) -> "csr_array":
        """The same in a SciPy array, for when there are thousands of communities."""
        from scipy.sparse import csr_array

        shape, rows, columns, shares = self._native.memberships()
        return csr_array((shares, (rows, columns)), shape=shape)

    @cached
    def confidence(self) -> Floats:
        """How sure the method is of each node, from 0 to 1, or NaN if it does not say."""
        return self._native.confidence()

    @cached
    def levels(self) -> list[Labels]:
        """The labels at each nested level, the coarsest first, if the number was not given."""
        return self._native.levels()

    @cached
    def names(self) -> list[Hashable | None]:
        """The name of each community that has `known` nodes, and None for the others."""
        return [name and self._names.get(name, name) for name in self._native.names()]

    @cached
    def info(self) -> dict[str, Any]:
        """The content of `fit.json`."""
        info: dict[str, Any] = json.loads(self._native.to_json())
        return info

    @property
    def scores(self) -> dict[str, Any] | None:
        """What `psbpg.score` gives against the truth, if there is one."""
        scores: dict[str, Any] | None = self.info.get("scores")
        return scores

    @property
    def notices(self) -> list[str]:
        """What was guessed, merged or dropped."""
        return list(self.info["notices"])

    @property
    def warnings(self) -> list[str]:
        """Reasons to doubt the answer."""
        return list(self.info["warnings"])

    def to_frame(self) -> "pd.DataFrame":
        """A row a node: its `community`, its `confidence`, and `level_1` and so on if there are
        several levels. If communities overlap, `communities` lists all of a node's. With `known`
        nodes, `name` is that of its community."""
        import pandas as pd

        columns: dict[str, Any] = {"community": self.labels, "confidence": self.confidence}
        if "known" in self.info:
            columns["name"] = [self.names[community] for community in self.labels]
        if sum(self.info["sizes"]) > np.count_nonzero(self.labels >= 0):
            columns["communities"] = [[] for _ in self.nodes]
            for community, members in enumerate(self._native.cover()):
                for node in members:
                    columns["communities"][node].append(community)
        if len(self.levels) > 1:
            columns |= {f"level_{k}": labels for k, labels in enumerate(self.levels, 1)}
        return pd.DataFrame(columns, index=self._index())

    def link_scores(self, pairs: Any) -> Floats:
        """For each pair of nodes, about the chance that it is a link if one in ten is missing.

        `pairs` is a list of pairs, or an array or a data frame with two columns.
        """
        rows = pairs.itertuples(index=False) if is_from("pandas", "DataFrame", pairs) else pairs
        ends: list[Any] = []
        for pair in rows if isinstance(rows, Iterable) else [rows]:
            is_pair = isinstance(pair, Sized) and not isinstance(pair, str | bytes)
            if not is_pair or len(pair) != 2:
                raise ValueError(f"found {pair!r}, expected pairs of nodes, such as [(a, b)]")
            ends.extend(pair)
        found = positions(self.nodes, ends)
        return self._native.link_scores(list(zip(found[::2], found[1::2], strict=True)))

    def suggest_links(self, n: int = 10) -> "pd.DataFrame":
        """The `n` likeliest links that the network lacks: `source`, `target` and `score`."""
        import pandas as pd

        found = json.loads(self._native.suggest_links(whole("n", n, most=2**32)))
        rows = [(*self._named([one["source"], one["target"]]), one["score"]) for one in found]
        return pd.DataFrame(rows, columns=["source", "target", "score"])

    def relevance(self) -> "pd.DataFrame":
        """Which columns matter: `column`, `effect` and `p_value`, as in `columns.csv`.

        `attrs["attributes_added"]` says whether the attributes added anything to the links.
        """
        import pandas as pd

        columns, added = self._native.relevance()
        frame = pd.DataFrame(json.loads(columns), columns=["column", "effect", "p_value"])
        frame = frame.astype({"effect": float, "p_value": float})
        frame.attrs["attributes_added"] = added
        return frame

    def roles(self) -> "pd.DataFrame":
        """A row a node, as in `roles.csv`: the `outside_share` of its links, its
        `second_community`, where it belongs `by_links` and `by_attributes`, and whether it
        `disagrees`. No community is -1."""
        import pandas as pd

        frame = pd.DataFrame(json.loads(self._native.roles()), index=self._index())
        for name in ("second_community", "by_links", "by_attributes"):
            frame[name] = frame[name].astype(float).fillna(-1).astype(int)
        return frame.astype({"outside_share": float})

    def describe(self) -> "pd.DataFrame":
        """What marks each community, the most distinctive first, as in `attributes.csv`.

        A number has no rates. A community that no attribute marks, as with an embedding, has one
        row, which names no attribute. Each row also has its community's `size`, `central_nodes`
        and, with an embedding, `typical_nodes`.
        """
        import pandas as pd

        rows = []
        for community, (marks, central, typical) in enumerate(self._native.descriptions()):
            shared = self.info["sizes"][community], self._named(central), self._named(typical)
            for rank, mark in enumerate(marks or [(None, *[np.nan] * 5)], 1):
                rows.append((community, rank, *mark, *shared))
        frame = pd.DataFrame(
            rows, columns=[*MARK_COLUMNS, "size", "central_nodes", "typical_nodes"]
        )
        return frame if "typical_nodes" in self.info else frame.drop(columns="typical_nodes")

    def save(self, folder: str | os.PathLike[str], *, overwrite: bool = False) -> None:
        """Writes the files of `psbpg fit`. An earlier fit's are replaced, and a file of one's own
        with such a name only with `overwrite`."""
        self._native.write(os.fsdecode(folder), overwrite)

    def figure(self, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
        """Writes the network's picture and its key as SVG, PNG or PDF, by the ending of `path`.

        Communities count from 1, as in every file. An earlier figure is replaced, and any other
        file only with `overwrite`.
        """
        warn(self._native.figure(os.fsdecode(path), overwrite), Notice)

    def _index(self) -> "pd.Index[Any]":
        import pandas as pd

        return pd.Index(self.nodes, name="node", tupleize_cols=False)

    def _named(self, positions: list[int]) -> list[Hashable]:
        return [self.nodes[position] for position in positions]

    def __repr__(self) -> str:
        return self._native.summary()

    def _repr_html_(self) -> str:
        return (
            f'<pre style="overflow-x:auto">{html.escape(repr(self))}</pre>'
            "<style>.psbpg-picture svg{max-width:100%;height:auto}</style>"
            f'<div class="psbpg-picture" style="max-width:640px">{self._native.to_svg()}</div>'
        )
