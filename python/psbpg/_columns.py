"""Columns, typed as their dtypes say. What they mean is left to Rust."""

import math
import sys
from collections.abc import Callable, Hashable, Mapping, Sequence
from numbers import Integral, Real
from typing import Any

import numpy as np

from ._arrays import Column, Frame, floats, is_from

Spell = Callable[[Any], str]

# Beyond this, a float loses the last digits of a whole number.
EXACT = 2**53


def as_listed(cell: object) -> str:
    """A cell as pandas writes it, but with whole arrays, and sets in a fixed order."""
    if isinstance(cell, np.ndarray):
        return str(cell.tolist())
    if isinstance(cell, (set, frozenset)):
        cell = sorted(cell, key=str)
    if isinstance(cell, (list, tuple)):
        return str([item.item() if isinstance(item, np.generic) else item for item in cell])
    return str(cell)


def of_frame(frame: Any, label: Spell, cell: Spell, is_matrix: bool) -> Frame:
    """`label` spells the objects of the index, and `cell` those of the columns."""
    index = frame.index
    names = [
        name if name is not None else "" if index.nlevels == 1 else f"level_{level}"
        for level, name in enumerate(index.names)
    ]
    fields = [
        of_series(name, index.get_level_values(level).to_series(), label)
        for level, name in enumerate(names)
    ]
    fields += [of_series(name, series, cell) for name, series in frame.items()]
    return Frame(fields, index.nlevels, is_matrix, frame.columns.tolist())


def of_series(name: object, series: Any, spell: Spell) -> Column:
    name, kind = str(name), series.dtype.kind
    if is_from("pandas", "CategoricalDtype", series.dtype):
        return _coded(name, "category", series.cat.codes, series.cat.categories.tolist(), spell)
    if kind == "m":
        return of_series(name, series.dt.total_seconds(), spell)
    if kind in "iu" and not series.hasnans and not (series >= 2**63).any():
        return Column(name, "integer", series.to_numpy(np.int64))
    if kind in "bfc" or (kind in "iu" and not (series.abs() > EXACT).any()):
        return Column(name, "flag" if kind == "b" else "number", floats(series, repr(name)))
    if kind in "iuM" or sys.modules["pandas"].api.types.infer_dtype(series) == "string":
        codes, objects = series.factorize()
        texts = objects.astype(str).tolist() if kind == "M" else list(map(spell, objects.tolist()))
        return Column(name, "text", codes.astype(np.int64), texts, objects.tolist())
    return of_objects(name, series.tolist(), spell)


def of_records(records: Sequence[Mapping[Any, object]], spell: Spell = as_listed) -> list[Column]:
    """The columns of a dictionary for each row."""
    names = dict.fromkeys(name for record in records for name in record)
    return [of_objects(name, [record.get(name) for record in records], spell) for name in names]


def of_objects(name: object, cells: Sequence[Any], spell: Spell = as_listed) -> Column:
    cells = [None if is_missing(cell) else cell for cell in cells]
    types = set(map(type, cells)) - {type(None)}
    if all(issubclass(found, (bool, np.bool_)) for found in types):
        return Column(str(name), "flag", np.array(cells, np.float64))
    if all(issubclass(found, Real) for found in types):
        numbers = np.array(cells, np.float64)
        long = np.flatnonzero(np.abs(numbers) >= EXACT)
        if not any(isinstance(cells[row], Integral) for row in long):
            return Column(str(name), "number", numbers)
    known: dict[str, tuple[int, Any]] = {}
    codes = [-1 if c is None else known.setdefault(spell(c), (len(known), c))[0] for c in cells]
    objects = [cell for _, cell in known.values()]
    return Column(str(name), "text", np.array(codes, np.int64), list(known), objects)


def objects_by_id(column: Column) -> dict[str, Hashable]:
    """The caller's own object behind each id that a column can give."""
    if column.kind in ("text", "category"):
        pairs = zip(column.texts, column.objects, strict=True)
        return {text.strip(): one for text, one in pairs if isinstance(one, Hashable)}
    numbers = [int(one) if one % 1 == 0 else one for one in np.unique(column.values).tolist()]
    return {str(number): number for number in numbers}


def is_missing(cell: object) -> bool:
    is_nan = isinstance(cell, (float, np.floating)) and math.isnan(cell)
    return is_nan or type(cell).__name__ in ("NAType", "NaTType")


def _coded(name: str, kind: str, codes: Any, objects: list[Any], spell: Spell) -> Column:
    return Column(name, kind, np.asarray(codes, np.int64), list(map(spell, objects)), objects)
