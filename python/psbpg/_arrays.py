"""The plain forms in which data crosses to Rust."""

import os
import sys
from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple
from unicodedata import normalize

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.uint32]
Labels = NDArray[np.int64]
Nodes = Sequence[Hashable]


class Entries(NamedTuple):
    """A sparse matrix. Repeats of a cell may occur."""

    shape: tuple[int, int]
    rows: Indices
    columns: Indices
    values: Floats


class Column(NamedTuple):
    """Numbers, integers, flags as 0 and 1, or else positions in `texts`, which spell `objects`.

    NaN and a negative position are missing.
    """

    name: str
    kind: str
    values: Floats | Labels
    texts: Sequence[str] = ()
    objects: Sequence[Any] = ()


class Frame(NamedTuple):
    """The `levels` of the index, and then the columns."""

    fields: list[Column]
    levels: int
    is_matrix: bool
    # The caller's own objects that name the columns.
    labels: Sequence[Hashable]


class Matrix(NamedTuple):
    cells: Entries
    ids: list[str] | None


class Graph(NamedTuple):
    ids: list[str]
    node_fields: list[Column]
    ends: Indices
    link_fields: list[Column]
    is_directed: bool


class Layers(NamedTuple):
    """The links of each layer by its name, and the caller's own nodes by their ids."""

    layers: list[tuple[str, Frame | Graph | Matrix]]
    nodes: dict[str, Hashable]


class Values(NamedTuple):
    """A matrix of attributes, and the names of its columns."""

    values: Floats | Entries
    names: list[str] | None = None


def is_from(module: str, kind: str, value: object) -> bool:
    """Whether `value` is a `module.kind`. If it is, its module has been imported already."""
    return isinstance(value, getattr(sys.modules.get(module), kind, ()))


def is_sparse(value: object) -> bool:
    return is_from("scipy.sparse", "sparray", value) or is_from("scipy.sparse", "spmatrix", value)


def is_frame(value: object) -> bool:
    return is_from("pandas", "DataFrame", value)


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def as_frame(value: Any) -> Any:
    """A Polars frame or a series as a frame of pandas, and anything else as it is."""
    if is_from("polars", "DataFrame", value):
        return value.to_pandas()
    return value.to_frame() if is_from("pandas", "Series", value) else value


def floats(values: Any, what: str) -> Floats:
    """`values` as real numbers, of which the missing and the masked are NaN."""
    if np.iscomplexobj(values):
        raise TypeError(f"found complex numbers in {what}, expected real ones")
    try:
        if is_from("pandas", "Series", values) or is_frame(values):
            values = values.to_numpy(dtype=np.float64, na_value=np.nan)
        elif isinstance(values, np.ma.MaskedArray):
            values = np.ma.filled(values.astype(np.float64), np.nan)
        return np.require(values, np.float64, ["ALIGNED", "ENSUREARRAY"])
    except (TypeError, ValueError) as error:
        raise type(error)(f"expected numbers in {what}: {error}") from None


def entries_of(matrix: Any, what: str) -> Entries:
    """The cells of a SciPy matrix, of which repeats add up as they do in SciPy."""
    if matrix.ndim != 2:
        raise ValueError(f"found the shape {matrix.shape} for {what}, expected a matrix")
    rows = matrix.tocsr()
    if not rows.has_canonical_format:
        rows = rows.copy()
        rows.sum_duplicates()
    cells = rows.tocoo()
    return entries(cells.shape, cells.row, cells.col, floats(cells.data, what))


def entries(shape: tuple[int, int], rows: Any, columns: Any, values: Floats) -> Entries:
    return Entries(shape, np.asarray(rows, np.uint32), np.asarray(columns, np.uint32), values)


def ids_of(nodes: Nodes) -> list[str]:
    """A text for each node to go by in files. Nodes that print alike get different ones."""
    ids = [str(node).strip() or repr(node) for node in nodes]
    # The readers take the two spellings of an accent for one.
    keys = ids if all(map(str.isascii, ids)) else [normalize("NFC", text) for text in ids]
    taken = set(keys)
    if len(taken) < len(ids):
        seen = set()
        for position, key in enumerate(keys):
            if key in seen:
                while key in taken:
                    key = f"{key} ({position})"
                ids[position] = key
                taken.add(key)
            seen.add(key)
    return ids


def speller(nodes: Nodes, ids: Sequence[str]) -> Callable[[Any], str]:
    """Gives a label the id of the node that it equals, or else its own text."""
    own = dict(zip(nodes, ids, strict=True))
    return lambda label: own.get(label) or str(label)
