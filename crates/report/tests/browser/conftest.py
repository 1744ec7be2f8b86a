"""Reports that the command in $PSBPG makes, opened in the Chromium on PATH."""

import csv
import os
import random
import shutil
import subprocess
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import permutations
from pathlib import Path

import pytest
from playwright.sync_api import Dialog, Page, sync_playwright

from reports import HOSTILE, QUESTION, Visit

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")
FLAGS = (
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
)
EXAMPLE = Path(__file__).resolve().parents[4] / "example"


def write(path: Path, rows: Iterable[Iterable[object]]) -> Path:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    return path


def planted(path: Path, nodes: int, chance: Callable[[int, int], float]) -> Path:
    draw = random.Random(0).random
    links = [(f"n{i}", f"n{j}") for i in range(nodes) for j in range(i) if draw() < chance(i, j)]
    return write(path, [("source", "target"), *links])


def example(_: Path) -> list[object]:
    return [EXAMPLE / "links.csv", "--attributes", EXAMPLE / "people.csv"]


def nested(folder: Path) -> list[object]:
    """Three departments of eight teams of ten."""

    def chance(i: int, j: int) -> float:
        return 0.9 if i // 10 == j // 10 else 0.08 if i // 80 == j // 80 else 0.001

    return [planted(folder / "links.csv", 240, chance), "--level", 1]


def triangles(count: int, folder: Path) -> list[object]:
    links = [(f"n{i}", f"n{i // 3 * 3 + (i + 1) % 3}") for i in range(3 * count)]
    return [write(folder / "links.csv", [("source", "target"), *links]), "--method", "louvain"]


def awkward(folder: Path) -> list[object]:
    """Two cliques with markup for ids and values, a long column and salaries."""
    ids = [f"{HOSTILE}{node}" for node in range(16)]
    links = [(ids[i], ids[j]) for i in range(16) for j in range(i) if i // 8 == j // 8 or i == 8]
    people = [
        (name, ("Harbour", "Hill")[at // 8], (HOSTILE, "x")[at // 8], 1234567.5 + 1e6 * at)
        for at, name in enumerate(ids)
    ]
    columns = ("id", QUESTION, "<b>kind", "remuneration")
    return [
        write(folder / "links.csv", [("source", "target"), *links]),
        *("--attributes", write(folder / "people.csv", [columns, *people]), "-c", 2),
    ]


def layered(folder: Path) -> list[object]:
    """Three groups of twelve. Each asks the next, likes its own and dislikes the others."""
    links: list[tuple[object, ...]] = [("source", "target", "weight", "kind")]
    for i, j in permutations(range(36), 2):
        step = (j // 12 - i // 12) % 3
        links += [(f"n{i}", f"n{j}", 1, "asks")] * (step == 1 and (i + j) % 7 == 0)
        links += [(f"n{i}", f"n{j}", -1 if step else 1, "likes")] * (step == 0 or (i + j) % 6 == 1)
    return [write(folder / "links.csv", links), "--layer-column", "kind", "--directed", "-c", 3]


NETWORKS: dict[str, Callable[[Path], list[object]]] = {
    "example": example,
    "nested": nested,
    "some": partial(triangles, 50),
    "many": partial(triangles, 600),
    "awkward": awkward,
    "layered": layered,
}


@pytest.fixture(scope="session")
def fitted(tmp_path_factory: pytest.TempPathFactory) -> Callable[[str], Path]:
    """The folder of a network's fit, which is made once."""
    command, root = Path(os.environ["PSBPG"]).resolve(), tmp_path_factory.mktemp("fits")

    def fit(name: str) -> Path:
        folder = root / name
        if not folder.exists():
            folder.mkdir()
            arguments = [command, "fit", *NETWORKS[name](folder), "--out", folder]
            subprocess.run([str(one) for one in arguments], check=True)
        return folder

    return fit


@pytest.fixture(scope="session")
def tab() -> Iterator[Page]:
    """One for all tests, since each new one starts a process."""
    executable = next(filter(None, map(shutil.which, BROWSERS)), None)
    assert executable, f"found none of {', '.join(BROWSERS)} on PATH: install Chromium"
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=executable, args=FLAGS)
        yield browser.new_page(offline=True)
        browser.close()


@pytest.fixture
def visit(tab: Page, fitted: Callable[[str], Path]) -> Iterator[Visit]:
    """Opens a report. The test fails if the page errs, opens a dialog or asks for anything."""
    faults: list[str] = []
    own = (fitted("example").parent.as_uri(), "data:", "blob:")

    def note(fault: str, is_fault: bool = True) -> None:
        faults.extend([fault] * is_fault)

    def dismiss(dialog: Dialog) -> None:
        note(dialog.message)
        dialog.dismiss()

    listeners = {
        "console": lambda line: note(line.text, line.type == "error"),
        "pageerror": lambda error: note(error.message),
        "dialog": dismiss,
        "request": lambda sent: note(sent.url, not sent.url.startswith(own)),
    }
    for event, listener in listeners.items():
        tab.on(event, listener)

    def open_report(name: str, address: str = "") -> tuple[Page, Path]:
        folder = fitted(name)
        tab.goto("about:blank")
        tab.set_viewport_size({"width": 1200, "height": 700})
        tab.goto((folder / "report.html").as_uri() + address)
        return tab, folder

    yield open_report
    for event, listener in listeners.items():
        tab.remove_listener(event, listener)
    assert faults == []
