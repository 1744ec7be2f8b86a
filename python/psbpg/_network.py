"""Whatever holds a network, in the form in which it crosses to Rust."""

import os
from collections.abc import Mapping
from numbers import Number
from typing import Any, NamedTuple

import numpy as np

from . import _columns
from ._arrays import (
    Frame,
    Graph,
    Layers,
    Matrix,
    Nodes,
    as_frame,
    entries,
    entries_of,
    floats,
    ids_of,
    is_frame,
    is_from,
    is_path,
    is_sparse,
)


class Network(NamedTuple):
    """The links or their file, and the caller's own nodes if it has listed any."""

    links: Frame | Graph | Layers | Matrix | str
    nodes: Nodes = ()


def convert(network: Any) -> Network:
    network = as_frame(network)
    if isinstance(network, Network):
        return network
    if is_path(network):
        return Network(os.fsdecode(network))
    if is_from("networkx", "Graph", network):
        return _of_networkx(network)
    if is_from("igraph", "Graph", network):
        return _of_igraph(network)
    if is_frame(network):
        return Network(_columns.of_frame(network, str, str, network.columns.name is not None))
    if is_sparse(network) or isinstance(network, np.ndarray):
        return of_matrix(network)
    if isinstance(network, Mapping):
        return _of_layers(network)
    hint = "; use psbpg.annotate" if is_from("anndata", "AnnData", network) else ""
    raise TypeError(
        f"found {type(network).__name__} as the network, expected a path, a NetworkX or igraph "
        f"graph, a SciPy or NumPy matrix, a data frame of links, or a dictionary of layers{hint}"
    )


def of_matrix(matrix: Any, nodes: Nodes | None = None) -> Network:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(
            f"found the shape {matrix.shape} for the network, expected a square matrix; give a "
            "list of links as a data frame"
        )
    if is_sparse(matrix):
        cells = entries_of(matrix, "the network")
    else:
        # Converting a whole matrix of bytes would take eight times its memory.
        is_plain = type(matrix) is np.ndarray and matrix.dtype.kind in "biuf"
        dense = matrix if is_plain else floats(matrix, "the network")
        rows, columns = np.nonzero(dense)
        cells = entries(matrix.shape, rows, columns, floats(dense[rows, columns], "the network"))
    if nodes is None:
        return Network(Matrix(cells, None), range(matrix.shape[0]))
    return Network(Matrix(cells, ids_of(nodes)), nodes)


def igraph_nodes(graph: Any) -> Nodes:
    """The names of the vertices if they tell them apart, and otherwise their positions."""
    names: list[Any] = graph.vs["name"] if "name" in graph.vs.attributes() else []
    return names if len(set(names)) == graph.vcount() else range(graph.vcount())


def _of_layers(layers: Mapping[Any, Any]) -> Network:
    if not layers:
        raise ValueError("found an empty dictionary as the network, expected layers by name")
    parts = [_layer(name, layer) for name, layer in layers.items()]
    # A node is the same in every layer if it is equal, however it prints.
    nodes = list(dict.fromkeys(node for _, own in parts for node in own))
    ids = dict(zip(nodes, ids_of(nodes), strict=True))
    each = [
        links._replace(ids=[ids[node] for node in own]) if isinstance(links, Graph) else links
        for links, own in parts
    ]
    named = list(zip(ids_of(list(layers)), each, strict=True))
    has_frames = any(isinstance(links, Frame) for links in each)
    return Network(Layers(named, {ids[node]: node for node in nodes}), () if has_frames else nodes)


def _layer(name: object, layer: Any) -> tuple[Frame | Graph | Matrix, Nodes]:
    try:
        links, nodes = convert(layer)
        if isinstance(links, (Layers, str)):
            raise TypeError(f"found {type(layer).__name__}, expected a graph, a matrix or a frame")
    except (TypeError, ValueError) as error:
        raise type(error)(f"{error}; this is about the layer {name!r}") from None
    return links, nodes


def _of_networkx(graph: Any) -> Network:
    nodes, links = list(graph), list(graph.edges(data=True))
    positions = {node: position for position, node in enumerate(nodes)}
    ends = np.array([positions[end] for link in links for end in link[:2]], np.uint32)
    fields = _columns.of_records([data for _, data in graph.nodes(data=True)])
    link_fields = _columns.of_records([data for _, _, data in links], _brief)
    return Network(Graph(ids_of(nodes), fields, ends, link_fields, graph.is_directed()), nodes)


def _of_igraph(graph: Any) -> Network:
    nodes = igraph_nodes(graph)
    names = [name for name in graph.vs.attributes() if name != "name" or isinstance(nodes, range)]
    fields = [_columns.of_objects(name, graph.vs[name]) for name in names]
    ends = np.array(graph.get_edgelist(), np.uint32).ravel()
    link_fields = [
        _columns.of_objects(name, graph.es[name], _brief) for name in graph.es.attributes()
    ]
    return Network(Graph(ids_of(nodes), fields, ends, link_fields, graph.is_directed()), nodes)


def _brief(cell: object) -> str:
    """Of a link's fields only numbers and names are read, so a geometry need not be spelled."""
    return str(cell) if isinstance(cell, (str, Number)) else type(cell).__name__
