"""Finds communities in networks whose nodes have attributes, and says what marks each.

>>> import psbpg
>>> network = psbpg.generate("gn", z_out=4, seed=1)
>>> fit = psbpg.fit(network, communities=4)
>>> psbpg.score(network.truth, fit.labels)["nmi"] > 0.9
True
"""

from typing import TYPE_CHECKING

from ._annotate import annotate
from ._command import run
from ._compare import Comparison, compare
from ._fit import fit
from ._generated import Generated, generate
from ._messages import FitWarning, Notice
from ._native import __version__
from ._result import Fit
from ._score import score

if TYPE_CHECKING:
    from ._estimator import Communities as Communities
else:

    def __getattr__(name: str) -> object:
        # scikit-learn is slow to import, and only the estimator needs it.
        if name == "Communities":
            from ._estimator import Communities

            return Communities
        raise AttributeError(f"module 'psbpg' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "Communities"]


__all__ = [
    "Comparison",
    "Fit",
    "FitWarning",
    "Generated",
    "Notice",
    "__version__",
    "annotate",
    "compare",
    "fit",
    "generate",
    "run",
    "score",
]
