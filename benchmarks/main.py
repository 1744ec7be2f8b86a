"""Runs the named benchmarks, or all, and writes their tables and plots into docs/."""

import argparse
import sys
import tempfile
import time
import traceback
from collections.abc import Callable
from pathlib import Path

import acceleration
import accuracy
import cliffs
import generator
import iteration
import many
import peers
import scale
import sweep
from bench import Bench

BENCHMARKS: dict[str, Callable[[Bench], None]] = {
    "accuracy": accuracy.run,
    "many": many.run,
    "cliffs": cliffs.run,
    "iteration": iteration.run,
    "acceleration": acceleration.run,
    "generator": generator.run,
    "sweep": sweep.run,
    "peers": peers.run,
    "scale": scale.run,
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="benchmarks/run.sh", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(BENCHMARKS))
    parser.add_argument(
        "--quick",
        action="store_true",
        help="try the scripts: tiny sizes, the dev build, and results in target/benchmarks/",
    )
    parser.add_argument(
        "--suite",
        type=Path,
        metavar="FOLDER",
        help="labelled .npz networks of your own for `accuracy`; results go to target/benchmarks/",
    )
    parser.add_argument("--dev", action="store_true", help="use the build that `cargo run` makes")
    arguments = parser.parse_args()
    for name in arguments.names:
        if name not in BENCHMARKS:
            parser.error(f"{name!r} is not one of {', '.join(BENCHMARKS)}")

    failed = []
    for name in arguments.names or BENCHMARKS:
        with tempfile.TemporaryDirectory(prefix="psbpg-benchmark-") as scratch:
            bench = Bench.built(arguments.quick, arguments.dev, Path(scratch), arguments.suite)
            began = time.perf_counter()
            try:
                BENCHMARKS[name](bench)
            except Exception:  # noqa: BLE001  One failure should not cost the other results.
                traceback.print_exc()
                failed.append(name)
        print(f"{name} took {time.perf_counter() - began:.0f} s\n", file=sys.stderr)
    if failed:
        print(f"Failed: {', '.join(failed)}", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
