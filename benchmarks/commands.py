"""Runs other programs, and measures them."""

import json
import subprocess
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bench import HERE, Bench


@dataclass(frozen=True)
class Usage:
    seconds: float
    peak_megabytes: float


def output(*command: object, given: str = "") -> str:
    """What a command prints. Its standard error is shown only if it fails."""
    words = [str(word) for word in command]
    done = subprocess.run(words, input=given, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise RuntimeError(f"{' '.join(words)} ended with {done.returncode}:\n{done.stderr}")
    return done.stdout


def measure(*command: object) -> Usage:
    seconds, peak = output(sys.executable, "-I", "-S", HERE / "watch.py", *command).split()
    return Usage(float(seconds), int(peak) / 1e6)


def set_flags(settings: Mapping[str, object]) -> list[str]:
    return [f"--set={key}={value}" for key, value in settings.items()]


def generate_lfr(
    bench: Bench, folder: Path, settings: Mapping[str, object], seed: int = 0
) -> Usage:
    flags = [*set_flags(settings), f"--seed={seed}", "--out", folder]
    return measure(bench.psbpg, "generate", "lfr", *flags)


def fit(
    bench: Bench, folder: Path, *flags: object, attributes: bool = True
) -> tuple[Usage, dict[str, Any]]:
    """Fits the network in `folder`, writing to `folder`/fit. Returns fit.json too."""
    files = [folder / "edges.csv", *(["--attributes", folder / "attributes.csv"] * attributes)]
    usage = measure(bench.psbpg, "fit", *files, "--out", folder / "fit", *flags)
    return usage, json.loads((folder / "fit" / "fit.json").read_text())


def fit_file(bench: Bench, network: Path, *flags: str) -> tuple[Path, float]:
    """Fits one file on one thread. Returns the output folder and the seconds of fitting."""
    out = bench.scratch / "fit"
    output(bench.psbpg, "fit", network, "--out", out, "--threads=1", *flags)
    return out, json.loads((out / "fit.json").read_text())["seconds"]


def column(path: Path, at: int) -> NDArray[np.float64]:
    """A column of one of a fit's files, in the order of the nodes, which are numbers."""
    rows = np.loadtxt(path, delimiter=",", skiprows=1, ndmin=2)
    return np.asarray(rows[np.argsort(rows[:, 0], kind="stable"), at], dtype=float)
