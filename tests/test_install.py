"""The package as a user gets it: outside the checkout, in a folder where numba cannot write."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[1]


def run(*command, **options):
    return subprocess.run(
        [sys.executable, *map(str, command)], check=True, text=True, stdout=subprocess.PIPE, **options
    )


@pytest.mark.slow
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_every_entry_point_runs(source, tmp_path):
    site, requirement = tmp_path / "site", f"git+{CHECKOUT.as_uri()}"
    if source == "wheel":
        run("-m", "pip", "wheel", "--no-deps", "--wheel-dir", tmp_path, requirement)
        (requirement,) = tmp_path.glob("*.whl")
    run("-m", "pip", "install", "--no-deps", "--no-compile", "--target", site, requirement)
    # Permissions do not stop root, but a file in the cache folder's place stops everyone.
    for package in site.rglob("__init__.py"):
        (package.parent / "__pycache__").touch()
    environment = {**os.environ, "PYTHONPATH": str(site), "XDG_CACHE_HOME": str(tmp_path / "cache")}
    del environment["NUMBA_CACHE_DIR"]
    if source == "git":  # the user's own cache is out of reach too
        (tmp_path / "cache").touch()
    where = {"cwd": tmp_path, "env": environment}

    program = "import fado_synch as s; print(s.__file__, s.to_fado(s.families.kari()).isSynchronizing())"
    assert run("-c", program, **where).stdout == f"{site / 'fado_synch' / '__init__.py'} True\n"
    run("-m", "experiments.noniso", "--n", 5, "--out", "f.csv", **where)
    assert len((tmp_path / "f.csv").read_text().splitlines()) == 3
    run("-m", "experiments.law", "--n", 10, "--out", "law.csv", **where)
    run("-m", "experiments.reproduce", "--only", "paper", **where)
    assert (
        "synchronizing"
        in run(site / "bin" / "fado-synch", "check", "-", input="@DFA\n0 a 0\n", **where).stdout
    )
