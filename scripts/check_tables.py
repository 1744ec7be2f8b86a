#!/usr/bin/env python3
"""Typeset LaTeX tables in a default article, and check that they can be read.

The check fails if a table does not compile, is scaled, is wider or taller than the text, or has
a digit below 7 points. It needs pdflatex with booktabs, Poppler, and `pip install pdfminer.six`.
"""

import argparse
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from pdfminer.high_level import extract_pages
from pdfminer.layout import LTChar, LTContainer

LEAST_POINTS = 7
ARTICLE = r"""\documentclass{article}
\usepackage{booktabs}
\pagestyle{empty}
\begin{document}
\input{table.tex}
\end{document}
"""
FAULTS = re.compile(r"^(?:!|Overfull|LaTeX Warning: Float too large).*", re.MULTILINE)


def characters(item: object) -> Iterator[LTChar]:
    if isinstance(item, LTChar):
        yield item
    elif isinstance(item, LTContainer):
        for part in item:
            yield from characters(part)


def faults_of(table: Path, pictures: Path | None) -> list[str]:
    source = table.read_text(encoding="utf-8")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "table.tex").write_text(source, encoding="utf-8")
        (folder / "article.tex").write_text(ARTICLE, encoding="utf-8")
        command = ["pdflatex", "-interaction=nonstopmode", "-no-shell-escape", "article.tex"]
        log = subprocess.run(command, cwd=folder, capture_output=True, check=False).stdout
        faults = FAULTS.findall(log.decode(errors="replace"))
        pdf = folder / "article.pdf"
        if not pdf.exists():
            return [*faults, "it gives no PDF"]
        if pictures:
            stem = pictures / f"{table.parent.name}-{table.stem}"
            subprocess.run(["pdftoppm", "-png", "-r", "110", pdf, stem], check=True)
        letters = (letter for page in extract_pages(pdf) for letter in characters(page))
        least = min(letter.size for letter in letters if letter.get_text().isdecimal())
    if least < LEAST_POINTS:
        faults.append(f"a digit has {least:.1f} points")
    if re.search(r"\\(resize|scale)box", source):
        faults.append("it is scaled")
    return faults


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", type=Path, help="by default all under results/")
    parser.add_argument("--pictures", type=Path, help="a folder for a PNG of each page")
    arguments = parser.parse_args()
    results = Path(__file__).resolve().parent.parent / "results"
    tables = arguments.tables or sorted(results.glob("*/*.tex"))
    if arguments.pictures:
        arguments.pictures.mkdir(parents=True, exist_ok=True)
    failed = not tables
    for table in tables:
        faults = faults_of(table, arguments.pictures)
        print(f"{table}: {'; '.join(faults) or 'fits'}")
        failed |= bool(faults)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
