"""What the tests of the report share."""

import csv
from collections.abc import Callable
from pathlib import Path

from playwright.sync_api import Page

Visit = Callable[..., tuple[Page, Path]]

HOSTILE = "</script><img src=x onerror=alert(1)>&amp\"'<!--#%"
QUESTION = "At which of the institute's sites did you spend most of your working days last year"


def rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))
