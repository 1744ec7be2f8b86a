"""From the caller's data to a fit."""

import os
from collections.abc import Hashable, Mapping
from pathlib import Path
from typing import Any, Literal

from . import _attributes, _columns, _native, _network, _progress
from ._arrays import Frame, Layers, Nodes, is_from, is_path
from ._generated import Generated
from ._messages import FitWarning, Notice, to_json, warn, whole
from ._result import Fit, positions
from ._score import Grouping


def fit(
    network: Any,
    attributes: Any = None,
    communities: int | Literal["auto"] = "auto",
    method: str = "dc-bp",
    seed: int = 0,
    overlap: bool = False,
    *,
    truth: Any = None,
    known: Any = None,
    top: int = 10,
    threads: int | None = None,
    progress: bool | _progress.Listener | None = None,
    **settings: Any,
) -> Fit:
    """Finds the communities of a network, as `psbpg fit` does.

    Parameters
    ----------
    network
        A path, a NetworkX or igraph graph with its node data, a SciPy or NumPy matrix, a data
        frame of links, or what `generate` returns. A dictionary from names to graphs, matrices or
        frames gives layers, and so does `layer_column=`. Weights may be negative.
    attributes
        A path, an array or sparse matrix with a row a node, or a data frame that names its nodes
        in its index or a column.
    communities
        Their number, or "auto" for the number that the data supports.
    method
        "dc-bp", "psb-pg" or another of the command's methods.
    seed
        The same data and seed give the same answer, on any machine.
    overlap
        Whether a node may be in several communities.
    truth
        Known communities for `Fit.scores`, in any form that `score` takes. No method sees them.
    known
        The communities of a few nodes, as `{node: name}`, a series or a path. Those nodes stay
        there and name them, and `Fit.scores` leaves them out.
    top
        How many attributes and nodes describe each community.
    threads
        By default one a core. It never changes the answer.
    progress
        Whether a long fit shows progress: by default in a terminal or a notebook. A function is
        called with the stage, the step and the most steps.
    **settings
        Keys of the method, such as `restarts=20`, and the command's flags for reading, such as
        `drop_columns=["email"]`.

    Raises
    ------
    ValueError, TypeError
        If the data or a setting is refused.
    OSError
        If a file cannot be read.
    """
    seed, top = whole("seed", seed), whole("top", top, most=2**32)
    threads = 0 if threads is None else whole("threads", threads, 1, 4096)
    options = {name: settings.pop(name) for name in _native.reader_options() if name in settings}
    options = {name: value for name, value in options.items() if value is not None}
    # Not every method has these keys, and all have these defaults.
    if not (isinstance(communities, str) and communities == "auto"):
        settings["communities"] = communities
    if overlap:
        settings["overlap"] = overlap
    chosen = _native.Method(method, to_json(settings))

    dataset, nodes, order = _load(network, attributes, truth, options, threads)
    if truth is not None and not is_path(truth):
        dataset = dataset.with_truth(Grouping.of(truth).over(nodes, order, False)[0])
    notices = dataset.notices()
    warn(notices, Notice)
    name = Path(network).name.split(".")[0] if is_path(network) else ""
    groups, names = _known(known, dataset, nodes)
    with _progress.shown(progress) as listener:
        found = chosen.fit(dataset, seed, (top, name or "network"), groups, threads, listener)
    warn(found.notices()[len(notices) :], Notice)
    warn(found.warnings(), FitWarning)
    return Fit(found, nodes, order, names)


def _known(
    known: Any, dataset: _native.Dataset, nodes: Nodes
) -> tuple[list[tuple[str, list[int]]], dict[str, Hashable]]:
    """The members of each name, and the caller's own object for it."""
    if known is None:
        return [], {}
    if is_path(known):
        return dataset.read_known(os.fsdecode(known)), {}
    if not isinstance(known, Mapping) and not is_from("pandas", "Series", known):
        raise TypeError(f"found known={type(known).__name__}, expected {{node: name}} or a path")
    pairs = [pair for pair in known.items() if pair[1] is not None]
    pairs = [(node, name) for node, name in pairs if not _columns.is_missing(name)]
    groups: dict[str, list[int]] = {}
    for position, (_, name) in zip(positions(nodes, [p[0] for p in pairs]), pairs, strict=True):
        groups.setdefault(str(name), []).append(position)
    return list(groups.items()), {str(name): name for _, name in pairs}


def _load(
    network: Any, attributes: Any, truth: Any, options: dict[str, Any], threads: int
) -> tuple[_native.Dataset, Nodes, str]:
    """The data, the caller's own nodes, and what their order means."""
    if isinstance(network, Generated):
        if attributes is not None or options or is_path(truth):
            raise ValueError(
                "a generated network brings its own attributes and is not read; for others, fit "
                "its `adjacency`"
            )
        return network._dataset, network.nodes, "declared"
    given = _network.convert(network)
    table = _attributes.convert(attributes, given)
    truth = os.fsdecode(truth) if is_path(truth) else None
    dataset, origins = _native.read(given.links, table, truth, to_json(options), threads)
    link_fields, linked, id_field, order = origins
    ids, nodes = dataset.node_ids(), list(given.nodes[:linked])
    if len(nodes) < linked:
        own: dict[str, Hashable] = {}
        parts: list[object] = [given.links]
        if isinstance(given.links, Layers):
            own, parts = given.links.nodes, [links for _, links in given.links.layers]
        for part, fields in zip(parts, link_fields, strict=True):
            own = _objects(part, fields) | own
        nodes += [own.get(text, text) for text in ids[len(nodes) : linked]]
    if len(nodes) < len(ids):
        own = _objects(table, [] if id_field is None else [id_field])
        nodes += [own.get(text, text) for text in ids[len(nodes) :]]
    return dataset, nodes, order


def _objects(source: object, fields: list[int]) -> dict[str, Hashable]:
    """The caller's own object behind each id, if `source` is a frame with ids in these `fields`."""
    if not isinstance(source, Frame):
        return {}
    own = {str(label): label for label in source.labels}
    for field in reversed(fields):
        own |= _columns.objects_by_id(source.fields[field])
    return own
