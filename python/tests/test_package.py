"""The stubs, the requirements and the examples in the docs."""

import doctest
import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import psbpg
from support import ROOT, command

EXAMPLES = {
    f"{page.name}-{number}": code
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    for number, code in enumerate(
        re.findall(r"^```python\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE), 1
    )
    if "import psbpg" in code
}


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_examples_in_the_docs_run(
    name: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    if "PSBPG_DATA" in EXAMPLES[name] and "PSBPG_DATA" not in os.environ:
        pytest.skip("it needs the real networks in PSBPG_DATA")
    for folder in ("configs", "example"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    Path("example.py").write_text(EXAMPLES[name], "utf-8")
    runpy.run_path("example.py")


def test_the_example_in_the_docstring_runs() -> None:
    failed, attempted = doctest.testmod(psbpg)
    assert attempted and not failed


def test_the_stubs_match_the_module(tmp_path: Path) -> None:
    check = ["mypy.stubtest", "psbpg._native", "--mypy-config-file", ROOT / "pyproject.toml"]
    subprocess.run([sys.executable, "-m", *map(str, check)], check=True, cwd=tmp_path)
    assert (Path(psbpg.__file__).parent / "py.typed").exists()


def test_only_numpy_is_needed(tmp_path: Path) -> None:
    program = """
import sys
sys.modules.update(dict.fromkeys(["pandas", "scipy", "sklearn", "networkx", "igraph", "anndata"]))
import numpy as np, psbpg
fit = psbpg.fit(np.kron(np.eye(2), 1 - np.eye(6)), np.repeat([-1.5, 2.5], 6), 2)
assert fit.labels.tolist() == [0] * 6 + [1] * 6 and fit.memberships.shape == (12, 2)
fit.save("out"), fit._repr_html_(), psbpg.fit(psbpg.generate("gn"))
"""
    subprocess.run([sys.executable, "-c", program], check=True, cwd=tmp_path)


def test_a_job_runs_the_package_beside_a_users_own_psbpg_py(tmp_path: Path) -> None:
    (tmp_path / "psbpg.py").write_text("print('mine')")
    config = ROOT / "configs" / "bipartite.toml"
    flags = ["--shards", 1, "--max-array-size", 1, "--dry-run", "--out", tmp_path / "out"]
    script = command("submit", config, *flags)
    words = shlex.split(next(line for line in script.splitlines() if line.startswith("exec ")))
    program = words[1 : words.index("run")]
    printed = subprocess.check_output([*program, "--version"], cwd=tmp_path, text=True)
    assert printed.startswith("psbpg ")
