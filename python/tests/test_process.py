"""Threads, signals and other processes."""

import multiprocessing
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable
from typing import Any

import joblib
import pytest

import psbpg
from psbpg import _progress
from support import LINKS, PEOPLE, command


def endless_fit(progress: bool | Callable[[str, int, int], object]) -> psbpg.Fit:
    made = psbpg.generate("lfr", mu=0.6)
    return psbpg.fit(made, None, 14, "psb-pg", restarts=10**6, progress=progress)


def labels(seed: int) -> list[int]:
    return list(psbpg.fit(LINKS, PEOPLE, seed=seed, threads=2).labels)


def unpickled_labels(seed: int) -> list[int]:
    return list(pickle.loads(pickle.dumps(psbpg.fit(LINKS, PEOPLE, seed=seed, threads=2))).labels)


def test_another_thread_runs_during_a_fit_and_its_ctrl_c_stops_it() -> None:
    has_begun = threading.Event()

    def interrupt() -> None:
        has_begun.wait()
        signal.raise_signal(signal.SIGINT)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        endless_fit(lambda *_: has_begun.set())
    signal.signal(signal.SIGINT, before)
    assert labels(0) == labels(0)


def test_progress_is_drawn_and_cleared(
    monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]
) -> None:
    monkeypatch.setattr(_progress, "QUIET_SECONDS", 0)
    psbpg.fit(LINKS)
    assert capsys.readouterr().err == ""
    monkeypatch.setitem(sys.modules, "ipykernel", None)
    psbpg.fit(LINKS)
    drawn = capsys.readouterr().err
    assert "of at most" in drawn and drawn.endswith(" \r")


def test_an_error_of_the_listener_ends_the_fit() -> None:
    with pytest.raises(ZeroDivisionError):
        endless_fit(lambda _, step, __: step / 0)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")
def test_it_works_after_a_fork() -> None:
    expected = unpickled_labels(1)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(unpickled_labels, [1]).get(timeout=120) == expected


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")
def test_a_child_inherits_no_lock_from_a_thread_that_reads_a_result() -> None:
    is_reading, may_end = threading.Event(), threading.Event()

    class Slow:
        def labels(self) -> None:
            is_reading.set()
            may_end.wait()

    native: Any = Slow()
    threading.Thread(target=lambda: psbpg.Fit(native, []).labels, daemon=True).start()
    is_reading.wait()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(labels, [1]).get(timeout=120)
    may_end.set()


@pytest.mark.parametrize("backend", ["loky", "threading"])
def test_it_works_under_joblib(backend: str) -> None:
    calls = (joblib.delayed(psbpg.fit)(LINKS, PEOPLE, seed=seed) for seed in range(2))
    fits: Any = joblib.Parallel(2, backend)(calls)
    assert [list(fit.labels) for fit in fits] == [labels(0), labels(1)]


def test_the_command_has_its_exit_statuses() -> None:
    assert psbpg.__version__ in command("--version")
    assert "no config file" in command("missing.toml", status=2)
