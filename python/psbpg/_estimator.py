"""A scikit-learn estimator."""

from collections.abc import Mapping
from typing import Any, Literal

import numpy as np

try:
    from joblib import effective_n_jobs
    from scipy.sparse import csr_array
    from sklearn.base import BaseEstimator, ClusterMixin
    from sklearn.utils.validation import check_random_state, validate_data
except ImportError as error:
    raise ImportError("psbpg.Communities needs scikit-learn 1.6 or later") from error

from . import _columns
from ._arrays import Floats, Labels, is_frame, is_from, is_sparse
from ._fit import fit
from ._result import Fit
from ._score import Grouping


class Communities(ClusterMixin, BaseEstimator):  # type: ignore[misc]
    """Clusters samples by their features and the links among them.

    Parameters
    ----------
    n_communities : int or "auto"
        Their number, or "auto" for the number that the data supports.
    method : str
        As for `psbpg.fit`.
    overlap : bool
        Whether a sample may be in several communities, which `result_` then has.
    random_state : int, RandomState or None
        A whole number is the seed of `psbpg.fit`.
    n_jobs : int or None
        The threads. None and -1 mean one a core, and -2 all cores but one.
    settings : dict or None
        Other keywords of `psbpg.fit`.

    Attributes
    ----------
    labels_, confidence_ : ndarray of shape (n_samples,)
    n_communities_ : int
    result_ : psbpg.Fit
    """

    labels_: Labels
    confidence_: Floats
    n_communities_: int
    result_: Fit

    def __init__(
        self,
        n_communities: int | Literal["auto"] = "auto",
        *,
        method: str = "dc-bp",
        overlap: bool = False,
        random_state: int | np.random.RandomState | None = 0,
        n_jobs: int | None = None,
        settings: Mapping[str, Any] | None = None,
    ) -> None:
        self.n_communities = n_communities
        self.method = method
        self.overlap = overlap
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.settings = settings

    def fit(self, X: Any, y: Any = None, adjacency: Any = None) -> "Communities":
        """Finds the communities of the samples, from their features `X` and the n by n matrix
        `adjacency`. Either may be None. `y` is ignored. If both are frames with labels, these say
        which sample is which."""
        is_labelled = is_frame(adjacency) and not is_from("pandas", "RangeIndex", adjacency.index)
        samples = None
        if is_frame(X):
            X = validate_data(self, X, skip_check_array=True)
            X = X if is_labelled else X.reset_index(drop=True)
            samples = X.index.to_series() if is_labelled else None
        elif X is not None or adjacency is None:
            least = self.n_communities if isinstance(self.n_communities, int) else 1
            X = validate_data(
                self,
                X,
                accept_sparse="csr",
                ensure_all_finite="allow-nan",
                ensure_min_samples=least,
            )
        if adjacency is None:
            adjacency = csr_array((X.shape[0], X.shape[0]))
        elif (is_frame(adjacency) and not is_labelled) or isinstance(adjacency, list):
            adjacency = np.asarray(adjacency)
        elif not (is_labelled or is_sparse(adjacency) or isinstance(adjacency, np.ndarray)):
            raise TypeError(f"found {type(adjacency).__name__} as the adjacency, expected a matrix")
        self.result_ = fit(
            adjacency,
            _columns.of_frame(X, str, _columns.as_listed, True) if is_frame(X) else X,
            self.n_communities,
            self.method,
            self._seed(),
            self.overlap,
            threads=None if self.n_jobs in (None, -1) else effective_n_jobs(self.n_jobs),
            **{"format": "matrix" if is_labelled else None, **(self.settings or {})},
        )
        nodes: Any = slice(None)
        if samples is not None:
            rows = Grouping.of(samples)
            each = Grouping([[row] for row in range(len(samples))], rows.labels, rows.kind)
            nodes = np.ravel(each.over(self.result_.nodes, self.result_._order, False)[0])
        self.labels_, self.confidence_ = self.result_.labels[nodes], self.result_.confidence[nodes]
        self.n_communities_ = self.result_.info["communities"]
        return self

    def fit_predict(self, X: Any, y: Any = None, adjacency: Any = None) -> Labels:
        """Fits, and returns `labels_`."""
        return self.fit(X, adjacency=adjacency).labels_

    def _seed(self) -> int:
        if isinstance(self.random_state, (int, np.integer)):
            return int(self.random_state)
        return int(check_random_state(self.random_state).randint(2**31 - 1))

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = tags.input_tags.allow_nan = True
        return tags
