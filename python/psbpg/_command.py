"""Sweeps, which the command runs."""

import json
import os
import subprocess
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from ._messages import to_json

WRONG_CALL = 2

# `python -m psbpg` would look in the current folder first, and run a user's own psbpg.py.
_START = (
    "import sys; sys.path = [*filter(None, sys.path), sys.argv.pop(1)]; "
    "from psbpg.__main__ import main; sys.exit(main())"
)
PROGRAM = [sys.executable, "-c", _START, str(Path(__file__).absolute().parents[1])]


def run(
    config: str | os.PathLike[str], out: str | os.PathLike[str] | None = None, **flags: Any
) -> Path:
    """Runs the sweep that `config` describes, as `psbpg run` does, and returns its outputs' folder.

    The keywords are the command's flags: `seeds=3`, `force=True`, `set={"axes.mu": [0.1, 0.5]}`.
    Ctrl-C stops it, and running it again goes on from there.

    Raises ValueError if the config or a flag is refused, and RuntimeError if the sweep fails.
    """
    folder = Path("results", Path(config).stem) if out is None else Path(out)
    words = [f"--out={folder}", *_words(flags), "--", os.fsdecode(config)]
    # In a process of its own it can be stopped at once, and a notebook sees what it prints.
    with subprocess.Popen(
        [*PROGRAM, "run", *words],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    ) as process:
        try:
            failure, is_trial = _relay(process)
        except BaseException:
            process.terminate()
            raise
    if process.returncode != 0:
        kind = ValueError if process.returncode == WRONG_CALL else RuntimeError
        raise kind(failure or f"the sweep ended with the status {process.returncode}")
    return folder / "trial" if is_trial else folder


def _relay(process: "subprocess.Popen[str]") -> tuple[str, bool]:
    """Prints what the command says, up to its error. Returns that, and whether it was a trial."""
    failure, is_trial = "", False
    for line in process.stdout or ():
        if failure or line.startswith("error: "):
            failure += line
        else:
            print(line, end="", flush=True)
            is_trial |= "This trial shares its runs" in line
    return failure.removeprefix("error: ").strip(), is_trial


def _words(flags: Mapping[str, Any]) -> Iterator[str]:
    for name, value in flags.items():
        flag = "--" + name.replace("_", "-")
        if value is True:
            yield flag
        elif isinstance(value, Mapping):
            yield from (f"{flag}={key}={_toml(item)}" for key, item in value.items())
        elif isinstance(value, (list, tuple)):
            yield from (f"{flag}={item}" for item in value)
        elif value is not None and value is not False:
            yield f"{flag}={value}"


def _toml(value: object) -> str:
    """Numbers, flags, text and lists of them are written in TOML as they are in JSON."""
    return json.dumps(json.loads(to_json({"value": value})).get("value"), ensure_ascii=False)
