"""Beside synchrowords, by Szykuła and Zyzik, on the same automata. Needs a copy that is built already.

Its times are those that it reports, which leave out its own compiling, and those of its better exact
configuration on one thread. A threshold on which the two disagree stops the benchmark.
"""

import math
import re
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

import fado_synch

from ..study.errors import StudyError
from .yardsticks import compared

Search = Callable[[np.ndarray], list | None]

_EXACT = ("exact.json", "exact_reduce.json")
_TURNS, _BUDGET = 9, 240  # our exact times are medians of so many turns, within about so many seconds
_LOW_MEMORY = 256 * 2**20


def run(folder: Path, quick: bool) -> Iterator[dict[str, object]]:
    fado_synch.reset_threshold(_tables(200, 2, 1)[0])  # compiles
    for n, count in [(100, 2)] if quick else [(1000, 8), (2000, 2)]:
        tables = _tables(n, 2, count)
        theirs, times = _their_results(folder, "beam.json", tables)
        beam = partial(fado_synch.synchronizing_word, method="beam", width=int(n * math.log2(n)))
        ours, seconds = _our_results(beam, tables)
        yield _row("beam", tables, ours, theirs, seconds, "beam.json", times["Beam"])

    for n, k, count in [(60, 2, 2)] if quick else [(200, 2, 20), (300, 2, 8), (100, 5, 8)]:
        tables = _tables(n, k, count)
        results = {name: _their_results(folder, name, tables) for name in _EXACT}
        best = min(results, key=lambda name: sum(results[name][1].values()))
        theirs, times = results[best]
        shortest = partial(fado_synch.synchronizing_word, method="shortest")
        cases = {"one thread": partial(shortest, jobs=1), "two threads": partial(shortest, jobs=2)}
        turns: dict[str, list[float]] = {case: [] for case in cases}
        while len(turns["one thread"]) < (1 if quick else _TURNS) and sum(map(sum, turns.values())) < _BUDGET:
            for case, search in cases.items():
                turns[case].append(_checked_seconds(search, tables, theirs))
        if n == 300:
            short = partial(shortest, jobs=1, memory_limit=_LOW_MEMORY)
            turns["one thread, 256 MiB"] = [_checked_seconds(short, tables, theirs)]
        for case, each in turns.items():
            yield _row(
                f"shortest, {case}",
                tables,
                theirs,
                theirs,
                statistics.median(each),
                best,
                sum(times.values()),
            )


def _checked_seconds(search: Search, tables: np.ndarray, thresholds: list[int]) -> float:
    ours, seconds = _our_results(search, tables)
    if ours != thresholds:
        raise StudyError(
            f"at n = {tables.shape[2]} the thresholds are {ours}, but synchrowords gives {thresholds}"
        )
    return seconds


def _tables(n: int, k: int, count: int) -> np.ndarray:
    tables = fado_synch.random_tables(n, k, count, seed=n)
    return tables[fado_synch.is_synchronizing_batch(tables)]


def _our_results(search: Search, tables: np.ndarray) -> tuple[list[int], float]:
    start = time.perf_counter()
    return [len(search(table) or ()) for table in tables], time.perf_counter() - start


def _their_results(folder: Path, config: str, tables: np.ndarray) -> tuple[list[int], dict[str, float]]:
    """The lengths, and the seconds that each of its algorithms took in all."""
    folder = folder.resolve()
    with tempfile.TemporaryDirectory() as scratch:
        given, taken = Path(scratch, "automata.txt"), Path(scratch, "results.txt")
        fado_synch.write(list(map(fado_synch.Automaton, tables)), given, "table")
        command: list[str | Path] = [folder / "build" / "main", "-q", "-f", given, "-o", taken]
        command += ["-c", folder / "configs" / config]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, preexec_fn=_large_stack)
        results = taken.read_text() if taken.exists() else ""
    lengths = list(map(int, re.findall(r"^\d+: \[\d+, (\d+)\]", results, re.M)))
    if done.returncode or len(lengths) != len(tables):
        last = ((done.stdout + done.stderr).strip().splitlines() or [f"exit status {done.returncode}"])[-1]
        raise StudyError(f"synchrowords failed with {config}: {last}")
    seconds: dict[str, float] = {}
    for name, milliseconds in re.findall(r"\((\w+), (\d+)\)", results):
        seconds[name] = seconds.get(name, 0) + int(milliseconds) / 1000
    return lengths, seconds


def _large_stack() -> None:
    """It needs one from a thousand states on."""
    import resource  # which Windows lacks, as it does synchrowords

    most = resource.getrlimit(resource.RLIMIT_STACK)[1]
    resource.setrlimit(resource.RLIMIT_STACK, (2**30 if most == resource.RLIM_INFINITY else most, most))


def _row(
    case: str,
    tables: np.ndarray,
    ours: list[int],
    theirs: list[int],
    seconds: float,
    config: str,
    other: float,
) -> dict[str, object]:
    count, k, n = tables.shape
    letters = {"letters": statistics.fmean(ours), "yardstick_letters": statistics.fmean(theirs)}
    return {
        "case": case,
        "n": n,
        "k": k,
        "automata": count,
        **letters,
        **compared(seconds, config, max(other, 1e-3)),
    }
