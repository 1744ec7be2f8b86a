"""MTCOV from probinet, stopped at a time limit."""

import time
from typing import Any

import numpy as np
from probinet.models.classes import GraphData
from probinet.models.mtcov import MTCOV
from sparse import COO, stack

from networks import Integers


def fit(
    layers: list[Any], attributes: Any, count: int, seed: int, limit: float
) -> tuple[Integers, float, int | None]:
    """The labels, the seconds, and the iterations done if the limit ended the fit."""
    data = GraphData(
        adjacency_tensor=stack([COO.from_scipy_sparse(layer) for layer in layers]),
        design_matrix=attributes.toarray(),
        nodes=list(range(attributes.shape[0])),
    )
    untyped: Any = MTCOV  # probinet declares an abstract method that it never defines.
    model = untyped()
    update = model._update_em

    # probinet limits only the number of iterations, which it reads again after each one.
    def update_until_limit() -> None:
        update()
        if time.perf_counter() - began > limit:
            model.max_iter = 0

    model._update_em = update_until_limit
    began = time.perf_counter()
    memberships, *_ = model.fit(
        data,
        K=count,
        undirected=not any((layer != layer.T).nnz for layer in layers),
        out_inference=False,
        rng=np.random.default_rng(seed),
    )
    seconds = time.perf_counter() - began
    return memberships.argmax(axis=1), seconds, model.final_it if model.max_iter == 0 else None
