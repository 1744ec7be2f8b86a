"""Benchmark networks."""

from typing import TYPE_CHECKING, Any

import numpy as np

from . import _native
from ._arrays import Floats, Labels
from ._cached import cached
from ._messages import to_json, whole

if TYPE_CHECKING:
    from scipy.sparse import csr_array


class Generated:
    """A network with known communities, which `psbpg.fit` takes as it is.

    Its nodes count from 0, where the files of `psbpg generate` count from 1.
    """

    def __init__(self, generator: str, settings: str, seed: int) -> None:
        self._recipe = generator, settings, seed
        self._dataset = _native.generate(*self._recipe)

    def __reduce__(self) -> tuple[Any, ...]:
        return Generated, self._recipe

    @cached
    def nodes(self) -> range:
        """0 to n - 1."""
        return range(len(self._dataset.node_ids()))

    @cached
    def links(self) -> Labels:
        """The two ends of each link, a row a link."""
        _, rows, columns, _ = self._dataset.links()
        return np.column_stack([rows, columns])[rows <= columns].astype(np.int64)

    @cached
    def adjacency(self) -> "csr_array":
        """The positive links of all layers, as a symmetric SciPy array."""
        from scipy.sparse import csr_array

        shape, rows, columns, weights = self._dataset.links()
        return csr_array((weights, (rows, columns)), shape=shape)

    @cached
    def layers(self) -> dict[str, "csr_array"]:
        """The links of each layer with their signs and direction, a row a source."""
        from scipy.sparse import csr_array

        return {
            name: csr_array((weights, (rows, columns)), shape=shape)
            for name, (shape, rows, columns, weights) in self._dataset.layers()
        }

    @cached
    def attributes(self) -> Floats:
        """A row a node: its counts, and then its numbers."""
        (shape, rows, columns, values), numbers = self._dataset.attributes()
        counts = np.zeros(shape)
        counts[rows, columns] = values
        return np.hstack([counts[:, counts.any(axis=0) | (numbers.size == 0)], numbers])

    @cached
    def communities(self) -> list[list[int]]:
        """The nodes of each planted community."""
        return self._dataset.truth()

    @cached
    def truth(self) -> Labels | list[list[int]]:
        """Each node's planted community, or the `communities` if they overlap."""
        if sum(map(len, self.communities)) != len(self.nodes):
            return self.communities
        labels = np.zeros(len(self.nodes), np.int64)
        for label, members in enumerate(self.communities):
            labels[members] = label
        return labels

    def __repr__(self) -> str:
        return (
            f"<{self._recipe[0]} network: {len(self.nodes):,} nodes, {len(self.links):,} links, "
            f"{len(self.communities):,} communities>"
        )


def generate(generator: str, seed: int = 0, **settings: Any) -> Generated:
    """Makes the network that `psbpg generate` makes, with its keys as keywords."""
    return Generated(generator, to_json(settings), whole("seed", seed))
