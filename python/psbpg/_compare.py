"""How two answers differ."""

import json
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from . import _native
from ._score import Grouping, joined

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Comparison:
    """What `psbpg.compare` found."""

    communities: "pd.DataFrame"
    """Each community of `a` with its match in `b`, their sizes, and the nodes that are `shared`."""
    moved: "pd.DataFrame"
    """A row for each node that is not in matched communities, with its community in `a` and `b`."""

    def __repr__(self) -> str:
        return f"{self.communities}\n\nMoved:\n{self.moved if len(self.moved) else 'nobody'}"


def compare(a: Any, b: Any) -> Comparison:
    """Matches the communities of two groupings one to one, and lists the nodes that moved.

    Each is a `Fit`, or anything else that `score` takes. A community without a match has None.
    """
    import pandas as pd

    sides = {"a": Grouping.of(a), "b": Grouping.of(b)}
    nodes, count, covers = joined(sides["a"], sides["b"])
    found = json.loads(_native.compare(count, *covers))

    def name(side: str, at: int | list[int] | None) -> Any:
        if isinstance(at, list):
            return name(side, at[0]) if len(at) == 1 else [name(side, one) for one in at]
        names = sides[side].names
        return at if names is None or at is None else names[at]

    communities = pd.DataFrame(found["communities"], columns=["size_a", "size_b", "shared"])
    for at, side in enumerate(sides):
        own = [name(side, one[side]) for one in found["communities"]]
        communities.insert(at, side, pd.Series(own, dtype=object))
    moved = {side: [name(side, one[side]) for one in found["moved"]] for side in sides}
    index = [nodes[one["node"]] for one in found["moved"]]
    return Comparison(
        communities, pd.DataFrame(moved, index=pd.Index(index, name="node", tupleize_cols=False))
    )
