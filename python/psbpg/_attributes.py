"""The attributes of nodes, in the form in which they cross to Rust."""

import os
from typing import Any

from . import _columns
from ._arrays import (
    Frame,
    Graph,
    Layers,
    Values,
    as_frame,
    entries_of,
    floats,
    is_frame,
    is_path,
    is_sparse,
    speller,
)
from ._network import Network


def convert(attributes: Any, network: Network) -> Frame | Values | str | None:
    attributes = as_frame(attributes)
    if attributes is None or isinstance(attributes, (Frame, Values)):
        return attributes
    if is_path(attributes):
        return os.fsdecode(attributes)
    if is_frame(attributes):
        return _of_frame(attributes, network)
    return of_matrix(attributes)


def of_matrix(matrix: Any, names: list[str] | None = None) -> Values:
    if is_sparse(matrix):
        return Values(entries_of(matrix, "attributes"), names)
    if not isinstance(matrix, (list, tuple)) and not hasattr(matrix, "__array__"):
        raise TypeError(
            f"found {type(matrix).__name__} as the attributes, expected a path, an array, a "
            "sparse matrix or a data frame"
        )
    dense = floats(matrix, "an array of attributes (give categories in a data frame)")
    if dense.ndim not in (1, 2):
        raise ValueError(f"found attributes of the shape {dense.shape}, expected a row a node")
    return Values(dense[:, None] if dense.ndim == 1 else dense, names)


def _of_frame(frame: Any, network: Network) -> Frame:
    if isinstance(network.links, Layers):
        nodes, ids = list(network.links.nodes.values()), list(network.links.nodes)
    elif isinstance(network.links, Graph):
        nodes, ids = list(network.nodes), network.links.ids
    else:
        return _columns.of_frame(frame, str, _columns.as_listed, False)
    # pandas makes levels of an index of tuples, which a graph's nodes may be.
    if frame.index.nlevels > 1 and not set(nodes).isdisjoint(frame.index):
        frame = frame.set_axis(frame.index.to_flat_index())
    return _columns.of_frame(frame, speller(nodes, ids), _columns.as_listed, False)
