"""The whole default study at n = 100, from start to exit, on one core and on two."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from ..study.stopwatch import best_seconds


def run(quick: bool) -> Iterator[dict[str, object]]:
    n = 10 if quick else 100
    if not quick:
        _study(10, 1)  # compiles
    # In turns, since the machine's speed drifts by more than the runs differ.
    for _ in range(1 if quick else 5):
        one, two = (best_seconds(partial(_study, n, jobs), repeats=1) for jobs in (1, 2))
        yield {"n": n, "one_core_seconds": one, "two_core_seconds": two, "speed_up": one / two}


def _study(n: int, jobs: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        flags = ["--n", str(n), "--jobs", str(jobs), "--seed", "1", "--out", str(Path(folder, "f_n.csv"))]
        subprocess.run([sys.executable, "-m", "experiments.noniso", *flags], check=True, capture_output=True)
