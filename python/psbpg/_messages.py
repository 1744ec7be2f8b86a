"""Settings on their way to Rust, and its messages on their way back."""

import json
import os
import sys
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np


class _Said(UserWarning):
    kind: str
    """What happened, such as "merged-repeats"."""
    figures: dict[str, Any]
    """The numbers and names in the sentence."""


class Notice(_Said):
    """Something that was guessed, merged or dropped while the data was taken in."""


class FitWarning(_Said):
    """A reason to doubt a fit."""


def warn(notices: Iterable[tuple[str, str, str]], category: type[_Said]) -> None:
    """Warns at the line that called this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for kind, sentence, figures in notices:
        warning = category(sentence)
        warning.kind, warning.figures = kind, json.loads(figures)
        warnings.warn(warning, stacklevel=level)


def to_json(settings: Mapping[str, object]) -> str:
    """The settings that are not None."""
    given = {name: value for name, value in settings.items() if value is not None}
    for name, value in given.items():
        try:
            json.dumps(value, default=_plain, allow_nan=False)
        except (TypeError, ValueError) as error:
            raise type(error)(f"{name} cannot be {value!r}") from None
    return json.dumps(given, default=_plain)


def _plain(value: object) -> object:
    if isinstance(value, (np.generic, np.ndarray)):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    raise TypeError


def whole(name: str, value: object, least: int = 0, most: int = 2**64 - 1) -> int:
    if isinstance(value, bool) or not isinstance(value, (int, np.integer)):
        raise TypeError(f"found {name}={value!r}, expected a whole number")
    if not least <= int(value) <= most:
        raise ValueError(f"found {name}={value}, expected a number from {least} to {most}")
    return int(value)
