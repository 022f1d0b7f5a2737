"""The census of two-letter automata, from start to exit, on one core and on two; and its two inner loops."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import fado_synch

from ..study.stopwatch import best_seconds

_SINGLE_CALLS = 2000


def run(quick: bool) -> Iterator[dict[str, object]]:
    n, parts = (4, 1) if quick else (7, 100)
    _census(4, 1)  # compiles
    batches = [tables for tables, _ in fado_synch.all_tables(n, parts=parts)]
    count, few = sum(map(len, batches)), batches[0][:_SINGLE_CALLS]
    listing = best_seconds(lambda: sum(1 for _ in fado_synch.all_tables(n, parts=parts))) / count
    batch = best_seconds(lambda: [fado_synch.reset_threshold_batch(each, jobs=1) for each in batches]) / count
    single = best_seconds(lambda: list(map(fado_synch.reset_threshold, few)), repeats=2) / len(few)
    loops = {"all_tables_ns": 1e9 * listing, "batch_ns": 1e9 * batch, "single_call_ns": 1e9 * single}
    # In turns, since the machine's speed drifts by more than the runs differ.
    for _ in range(1 if quick else 3):
        one, two = (best_seconds(partial(_census, n, jobs), repeats=1) for jobs in (1, 2))
        yield {"n": n, "one_core_seconds": one, "two_core_seconds": two, "speed_up": one / two, **loops}


def _census(n: int, jobs: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        flags = ["--n", str(n), "--jobs", str(jobs), "--out", str(Path(folder, "census.csv"))]
        subprocess.run([sys.executable, "-m", "experiments.census", *flags], check=True, capture_output=True)
