"""Communities of cells or spots, in an AnnData object."""

import re
from collections.abc import Mapping
from typing import Any, Literal

from . import _attributes, _network
from ._arrays import Labels, is_frame, is_from
from ._fit import fit

# scanpy finds the neighbours in X itself if it has no more variables than this.
FEW_VARIABLES = 50


def annotate(
    adata: Any,
    use_rep: str | Literal[False] | None = None,
    key_added: str = "psbpg",
    *,
    obsp: str | None = None,
    neighbors_key: str | None = None,
    adjacency: Any = None,
    random_state: int | None = None,
    copy: bool = False,
    return_fit: bool = False,
    **settings: Any,
) -> Any:
    """Adds communities to `adata`, as `scanpy.tl.leiden` does.

    They go into `obs[key_added]` as the categories "0", "1" and so on, beside
    `obs[f"{key_added}_confidence"]` and, if there are several levels, `obs[f"{key_added}_level_1"]`
    and the rest. `uns[key_added]["params"]` has the settings, and `uns[key_added]["scores"]` those
    against a `truth`. No other column is replaced, but for those that an earlier call wrote.

    Parameters
    ----------
    use_rep
        The attributes: a key of `obsm`, "X", or False for none. By default what the neighbours were
        found in, or else "X_pca", "pca" or "X".
    obsp, neighbors_key, adjacency
        The links, if they are not `obsp["connectivities"]`: another key of `obsp`, such as
        squidpy's "spatial_connectivities"; the key that the neighbours were added under; or a
        matrix.
    random_state
        Another name for `seed`.
    copy
        Whether to return an annotated copy, and leave `adata` as it is.
    return_fit
        Whether to return the `Fit`, for its report and markers; with `copy`, after the copy.
    **settings
        As for `psbpg.fit`, such as `communities=7`.
    """
    if not is_from("anndata", "AnnData", adata):
        raise TypeError(f"found {type(adata).__name__}, expected an AnnData object")
    if sum(given is not None for given in (obsp, neighbors_key, adjacency)) > 1:
        raise ValueError("give only one of obsp, neighbors_key and adjacency")
    recorded: Mapping[str, Any] = {}
    if adjacency is None:
        adjacency, recorded = _links(adata, obsp, neighbors_key)
    elif getattr(adjacency, "shape", None) != (adata.n_obs, adata.n_obs):
        raise ValueError(f"expected a {adata.n_obs} by {adata.n_obs} matrix as the adjacency")
    width = None
    if use_rep is None:
        use_rep, width = _representation(adata, recorded), recorded.get("n_pcs") or None
    if random_state is not None:
        settings["seed"] = random_state
    stale = _written(adata, key_added)
    if not is_frame(adjacency):
        cells = adata.obs_names.tolist() if adata.obs_names.is_unique else None
        adjacency = _network.of_matrix(adjacency, cells)
    elif set(adjacency.index) == set(adata.obs_names):
        adjacency = adjacency.loc[adata.obs_names, adata.obs_names]
    else:
        adjacency = _network.of_matrix(adjacency.to_numpy(), adata.obs_names.tolist())
    found = fit(adjacency, _values(adata, use_rep, width), **settings)

    columns = {key_added: _categories(found.labels), f"{key_added}_confidence": found.confidence}
    for level, labels in enumerate(found.levels if len(found.levels) > 1 else [], 1):
        columns[f"{key_added}_level_{level}"] = _categories(labels)
    if taken := [name for name in columns if name in adata.obs and name not in [key_added, *stale]]:
        raise ValueError(f"psbpg did not write {taken} in obs; delete them, or change key_added")
    adata = adata.copy() if copy else adata
    for name in stale:
        if name not in columns:
            del adata.obs[name]
    for name, column in columns.items():
        adata.obs[name] = column
    asked = {name: found.info[name] for name in ("method", "seed")}
    record = {name: one for name, one in adata.uns.get(key_added, {}).items() if name != "scores"}
    record["params"] = {**asked, "use_rep": use_rep, **found.info["settings"]}
    record["columns"] = list(columns)
    if found.scores:
        record["scores"] = {name: one for name, one in found.scores.items() if one is not None}
    adata.uns[key_added] = record
    if return_fit:
        return (adata, found) if copy else found
    return adata if copy else None


def _written(adata: Any, key: str) -> list[str]:
    """The columns of `obs` that an earlier call wrote."""
    record = adata.uns.get(key, {})
    if not isinstance(record, Mapping):
        raise TypeError(f"psbpg did not write uns[{key!r}]; delete it, or change key_added")
    if "columns" in record:
        return [name for name in record["columns"] if name in adata.obs]
    # Version 0.1 kept only the settings.
    is_ours = {"method", "seed", "use_rep"} <= record.get("params", {}).keys()
    form = re.compile(re.escape(key) + r"_(confidence|level_\d+)")
    return [name for name in adata.obs if is_ours and form.fullmatch(str(name))]


def _links(
    adata: Any, obsp: str | None, neighbors_key: str | None
) -> tuple[Any, Mapping[str, Any]]:
    """The links, and the settings that they were made with."""
    records = {
        one.get("connectivities_key", "connectivities" if name == "neighbors" else None): one
        for name, one in adata.uns.items()
        if isinstance(one, Mapping)
    }
    if neighbors_key is not None:
        recorded = adata.uns.get(neighbors_key, {})
        obsp = recorded.get("connectivities_key", f"{neighbors_key}_connectivities")
    key = obsp or "connectivities"
    if key not in adata.obsp:
        raise ValueError(
            f"found no links in obsp[{key!r}]; run scanpy.pp.neighbors first, or give obsp= one of "
            f"{list(adata.obsp)}"
        )
    return adata.obsp[key], records.get(key, {}).get("params", {})


def _representation(adata: Any, recorded: Mapping[str, Any]) -> str:
    if recorded.get("use_rep"):
        return str(recorded["use_rep"])
    is_narrow = "metric" in recorded and 0 < adata.n_vars <= FEW_VARIABLES
    reduced = [key for key in ("X_pca", "pca") if key in adata.obsm]
    return "X" if is_narrow or recorded.get("n_pcs") == 0 or not reduced else reduced[0]


def _values(adata: Any, use_rep: str | Literal[False], width: int | None) -> Any:
    if use_rep is False or (use_rep == "X" and adata.X is None):
        return None
    if use_rep == "X":
        values = adata.X[:] if adata.isbacked else adata.X
        return _attributes.of_matrix(values, list(map(str, adata.var_names)))
    if use_rep not in adata.obsm:
        raise ValueError(f"found no {use_rep!r} for use_rep, expected one of {['X', *adata.obsm]}")
    values = adata.obsm[use_rep]
    if is_frame(values):
        return values.iloc[:, :width] if values.index.is_unique else values.reset_index(drop=True)
    return values[:, :width] if width else values


def _categories(labels: Labels) -> Any:
    import pandas as pd

    return pd.Categorical.from_codes(labels, [str(label) for label in range(labels.max() + 1)])
