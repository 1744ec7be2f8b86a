#!/usr/bin/env python3
"""Checks that what was released still works: its flags, its configs and its Rust examples.

With --examples first, it checks those alone. Other arguments go to cargo.
PSBPG names the command, if it is built already.
"""

import csv
import io
import json
import os
import re
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

RELEASE = "74ec4742da86aaf0efbe755d9f4c1249ec9df4f2"
ROOT = Path(__file__).resolve().parents[1]
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()
PSBPG = os.environ.get("PSBPG", TARGET / "debug" / "psbpg")

# These are quick, need no data, and use no method whose version has been raised.
RERUN = ["lfr_disjoint", "bipartite", "disassortative", "nembp_semantics", "ablations/wrong_c"]

# What the examples take for granted.
PRELUDE = """
#![allow(unused)]
use psbpg::ndarray::array;
use psbpg::{Context, DatasetBuilder, Error, Fitter, Found, Method, Network, Partition, Progress};
use std::ops::ControlFlow;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let dataset = psbpg::generator("gn")?.generate(0)?;
    let network = dataset.network.clone();
    let truth = Partition::new((0..128).map(|node| node % 4).collect()).to_cover();
    let found = truth.clone();
"""


def run(*words: str | Path, folder: Path = ROOT) -> str:
    done = subprocess.run(words, cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"{' '.join(map(str, words))} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def check_flags() -> None:
    for line in (ROOT / ".ci" / "released-flags.txt").read_text().splitlines():
        command, flags = line.split(":")
        page = run(PSBPG, *command.split(), "--help")
        offered = re.findall(r"^ +(?:-\w, )?--([a-z-]+)", page, re.MULTILINE)
        if lost := set(flags.split()) - set(offered):
            sys.exit(f"psbpg {command} has lost the flags {sorted(lost)}")
    print("Every released command has its flags.")


def rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def check_configs(released: Path) -> None:
    run(PSBPG, *sorted(released.glob("configs/**/*.toml")), "--dry-run", "--out", released / "dry")
    for name in RERUN:
        config, out = released / "configs" / f"{name}.toml", released / "today"
        run(PSBPG, config, "--seeds", "1", "--out", out / config.stem)
        before = rows(released / "results" / config.stem / "runs.csv")
        before = [row for row in before if row["seed"] == "0"]
        today = [
            {key: row[key] for key in before[0]} for row in rows(out / config.stem / "runs.csv")
        ]
        if today != before:
            sys.exit(f"the released {name}.toml no longer gives its results")
    print("The released configs are accepted, and those that were run give their results.")


def libraries(arguments: list[str]) -> list[str]:
    """Builds today's libraries, and gives the flags that link a program to them."""
    build = ["cargo", "build", "--workspace", "--lib", "--message-format=json", *arguments]
    flags = ["-L", f"dependency={TARGET / 'debug' / 'deps'}"]
    for message in map(json.loads, run(*build).splitlines()):
        for path in message.get("linked_paths", []):
            flags += ["-L", path]
        for file in message.get("filenames", []):
            if file.endswith(".rlib") and message["target"]["name"].startswith("psbpg"):
                flags += ["--extern", f"{message['target']['name']}={file}"]
    return flags


def check_examples(released: Path, arguments: list[str]) -> None:
    """Compiles and runs the Rust examples of the released docs against today's libraries."""
    examples = [
        f"// {page.name}\n{{\n{example}}}\n"
        for page in [released / "README.md", *sorted(released.glob("docs/*.md"))]
        for example in re.findall(r"```rust\n(.*?)```", page.read_text(), re.DOTALL)
    ]
    if not examples:
        sys.exit("found no Rust example in the released docs")
    source, program = released / "examples.rs", released / "examples"
    source.write_text(f"{PRELUDE}{''.join(examples)}Ok(())\n}}\n")
    run("rustc", "--edition=2024", source, "-o", program, *libraries(arguments))
    run(program, folder=released)
    print(f"The {len(examples)} Rust examples of the released docs compile and run.")


def main() -> None:
    is_whole = sys.argv[1:2] != ["--examples"]
    arguments = sys.argv[1 if is_whole else 2 :]
    if is_whole:
        if "PSBPG" not in os.environ:
            run("cargo", "build", "--workspace", "--bin", "psbpg", *arguments)
        check_flags()
    archive = subprocess.run(
        ["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=False
    )
    if archive.returncode:
        print(
            f"NOT CHECKED: the released configs and examples. This clone lacks the commit "
            f"{RELEASE[:7]}; `git fetch --unshallow` brings it.",
            file=sys.stderr,
        )
        return
    with tempfile.TemporaryDirectory() as folder:
        released = Path(folder, "released")
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(released, filter="data")
        if is_whole:
            check_configs(released)
        check_examples(released, arguments)


if __name__ == "__main__":
    main()
