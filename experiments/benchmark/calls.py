"""What a FAdo user waits for: the adapter, one small call, and the first call of a process."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from typing import Any

import fado_synch

from ..study.stopwatch import best_seconds
from .yardsticks import compared

_FIRST_CALL = """
import time, fado_synch
dfa = fado_synch.to_fado(fado_synch.families.cerny(10))
start = time.perf_counter()
dfa.isSynchronizing({method!r})
print(time.perf_counter() - start)
"""


def run(quick: bool) -> Iterator[dict[str, object]]:
    for n, k in [(1000, 2)] if quick else [(1000, 2), (10**5, 2), (10**4, 26)]:
        dfa = _dfas(n, k, 1)[0]
        seconds, bare = (best_seconds(partial(read, dfa), 15) for read in (fado_synch.from_fado, _bare_loop))
        yield _row(f"from_fado, k = {k}", n, seconds, "bare loop", bare)

    dfas = _dfas(10, 2, 100 if quick else 2000)
    seconds = best_seconds(lambda: [dfa.isSynchronizing() for dfa in dfas], budget=20) / len(dfas)
    power = best_seconds(lambda: [dfa.syncPower() for dfa in dfas]) / len(dfas)
    yield _row("dfa.isSynchronizing()", 10, seconds, "dfa.syncPower()", power)

    for method in () if quick else ("auto", "berlinkov"):
        with tempfile.TemporaryDirectory() as cache:
            compiling, cached = _first_call_seconds(method, cache), _first_call_seconds(method, cache)
        yield _row(
            f"first call after installing, {method}", 10, compiling, "first call of a later process", cached
        )


def _dfas(n: int, k: int, count: int) -> list[Any]:
    letters = [chr(ord("a") + letter) for letter in range(k)]
    tables = fado_synch.random_tables(n, k, count, seed=n)
    return [fado_synch.to_fado(fado_synch.Automaton(table, letters=letters)) for table in tables]


def _bare_loop(dfa: Any) -> None:
    for moves in dfa.delta.values():
        for _letter, _target in moves.items():
            pass


def _first_call_seconds(method: str, cache: str) -> float:
    command = [sys.executable, "-c", _FIRST_CALL.format(method=method)]
    return float(subprocess.check_output(command, env={**os.environ, "NUMBA_CACHE_DIR": cache}))


def _row(call: str, n: int, seconds: float, yardstick: str, yardstick_seconds: float) -> dict[str, object]:
    return {"call": call, "n": n, **compared(seconds, yardstick, yardstick_seconds)}
