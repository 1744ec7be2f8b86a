#!/usr/bin/env python3
"""Checks that what was released still works: its flags, configs and examples.

It needs the Python package installed, and the real networks in PSBPG_DATA. Its arguments go to
cargo. PSBPG names the command, if it is built already.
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

# What the example of a program takes for granted, and the sweep that runs it.
PROGRAM = """
import sys, numpy, scipy.sparse
path, out = sys.argv[1:]
{}
assert links.shape == (128, 128)
open(out, "w").writelines(f"{{node}},{{node % 2}}\\n" for node in range(128))
"""
PROGRAM_SWEEP = "seeds = 1\n[networks.gn]\ngenerator = 'gn'\n[methods.mine]\n"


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


def examples_in(released: Path, language: str) -> list[tuple[str, str]]:
    """Each example of the released docs, after the name of its page."""
    examples = [
        (page.name, example)
        for page in [released / "README.md", *sorted(released.glob("docs/*.md"))]
        for example in re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.DOTALL)
    ]
    if not examples:
        sys.exit(f"found no {language} example in the released docs")
    return examples


def check_rust_examples(released: Path, arguments: list[str]) -> None:
    """Compiles and runs the Rust examples of the released docs against today's libraries."""
    examples = [f"// {page}\n{{\n{code}}}\n" for page, code in examples_in(released, "rust")]
    source, program = released / "examples.rs", released / "examples"
    source.write_text(f"{PRELUDE}{''.join(examples)}Ok(())\n}}\n")
    run("rustc", "--edition=2024", source, "-o", program, *libraries(arguments))
    run(program, folder=released)
    print(f"The {len(examples)} Rust examples of the released docs compile and run.")


def check_python_examples(released: Path) -> None:
    """Runs them with today's package. The one that reads `{npz}` runs as a sweep's program."""
    examples = examples_in(released, "python")
    for number, (page, code) in enumerate(examples):
        program = released / f"example{number}.py"
        if page == "programs.md":
            program.write_text(PROGRAM.format(code))
            config = program.with_suffix(".toml")
            command = json.dumps([sys.executable, program.name, "{npz}", "{out}"])
            config.write_text(f"{PROGRAM_SWEEP}command = {command}\n")
            run(PSBPG, config, folder=released)
        else:
            program.write_text(code)
            run(sys.executable, program, folder=released)
    print(f"The {len(examples)} Python examples of the released docs run.")


def main() -> None:
    arguments = sys.argv[1:]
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
        check_configs(released)
        check_python_examples(released)
        check_rust_examples(released, arguments)


if __name__ == "__main__":
    main()
