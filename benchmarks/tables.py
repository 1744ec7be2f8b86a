"""Writes a benchmark's results as Markdown, with the machine that they came from."""

import os
import platform
import re
from collections.abc import Iterable, Mapping, Sequence
from importlib.metadata import version
from pathlib import Path

from bench import Bench
from commands import output

Row = Mapping[str, object]

ON_ACCURACY = ("accuracy", "kinds", "peers")
"""The sections of accuracy.md. The others are in speed.md."""


def table(rows: Sequence[Row]) -> str:
    """The first row's keys are the header. Columns that begin with a number are aligned right."""
    rule = ["---:" if re.match(r"[-+]?\d", str(cell)) else "---" for cell in rows[-1].values()]
    lines: list[Iterable[object]] = [rows[0].keys(), rule, *(row.values() for row in rows)]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def figures(value: float) -> str:
    """Three significant figures, without an exponent."""
    return f"{value:,.0f}" if value >= 99.95 else f"{value:#.3g}"


def processor() -> str:
    path = Path("/proc/cpuinfo")
    text = path.read_text() if path.exists() else ""
    found = re.search(r"cpu family\s*: (\d+)\n.*\nmodel name\s*: (.*)", text)
    return f"{found[2]} (family {found[1]})" if found else platform.machine()


def machine() -> str:
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 1e9
    rustc = " ".join(output("rustc", "--version").split()[:2])
    hardware = f"{processor()}, {os.cpu_count()} cores, {memory:.0f} GB"
    return f"The machine: {hardware}, {platform.system()}; {rustc}.\n"


def write_section(bench: Bench, name: str, *blocks: str, packages: Sequence[str] = ()) -> None:
    software = ", ".join(f"{package} {version(package)}" for package in packages)
    flag = "--quick " if bench.quick else "--dev " if bench.profile == "dev" else ""
    origin = f"Written by `benchmarks/run.sh {flag}{name}`"
    origin += f", with {software}." if software else "."
    if bench.quick:
        origin += " **A trial of the scripts: every figure is from the dev build.**"
    text = "\n\n".join([*blocks, origin]) + "\n"
    print(text, flush=True)
    page = bench.results / ("accuracy.md" if name in ON_ACCURACY else "speed.md")
    replace_section(page, "machine", machine())
    replace_section(page, name, text)


def replace_section(page: Path, name: str, text: str) -> None:
    """Puts `text`, a heading level lower, between the comments that bear `name`, or at the end."""
    opening, closing = f"<!-- {name} -->\n", f"<!-- end of {name} -->\n"
    old = page.read_text(encoding="utf-8") if page.exists() else ""
    before, _, rest = old.partition(opening)
    section = re.sub(r"^#", "##", text, flags=re.MULTILINE)
    after = rest.partition(closing)[2]
    page.write_text(f"{before}{opening}{section}\n{closing}{after}", encoding="utf-8")
