"""Reading files: how the time grows with the states in each format, and FAdo's reader as a yardstick.

In the rows of `tenth of the states`, a ratio near 10 means linear time. The last row reads and checks a
KISS2 machine of 19 input bits on its reduced alphabet, beside the same on the whole one.
"""

import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
from FAdo import fio

import fado_synch

from ..study.stopwatch import best_seconds
from .yardsticks import compared

Moves = list[tuple[int, int, int]]  # state, letter and target, state by state

_WIDE_STATES = 47


def _fado(moves: Moves) -> str:
    return "@DFA\n" + "".join(f'"{state}" {letter} "{target}"\n' for state, letter, target in moves)


def _dot(moves: Moves) -> str:
    nodes = "".join(f's{state} [shape="circle" label="s{state}"];\n' for state, _, _ in moves[::2])
    edges = "".join(f's{state} -> s{target} [label="{letter} / x"];\n' for state, letter, target in moves)
    return f"digraph g {{\n{nodes}{edges}}}\n"


def _jflap(moves: Moves) -> str:
    states = "".join(f'<state id="{q}" name="q{q}"><x>1.0</x><y>1.0</y></state>\n' for q, _, _ in moves[::2])
    transitions = "".join(
        f"<transition><from>{state}</from><to>{target}</to><read>{letter}</read></transition>\n"
        for state, letter, target in moves
    )
    return f"<structure><type>fa</type><automaton>\n{states}{transitions}</automaton></structure>\n"


def _kiss2(moves: Moves) -> str:
    return ".i 1\n.o 1\n" + "".join(f"{letter} s{state} s{target} 0\n" for state, letter, target in moves)


def _table(moves: Moves) -> str:
    return f"2 {len(moves) // 2}\n" + " ".join(str(target) for _, _, target in moves) + "\n"


def _csv(moves: Moves) -> str:
    return "state,a,b\n" + "".join(f"q{a[0]},q{a[2]},q{b[2]}\n" for a, b in zip(moves[::2], moves[1::2]))


_TEXTS: dict[str, Callable[[Moves], str]] = {
    "fado": _fado,
    "dot": _dot,
    "jflap": _jflap,
    "kiss2": _kiss2,
    "table": _table,
    "csv": _csv,
}


def run(quick: bool) -> Iterator[dict[str, object]]:
    n, fado_n = (2_000, 100) if quick else (100_000, 4_000)
    with tempfile.TemporaryDirectory() as folder:
        for format in (*_TEXTS, "npy"):
            small, large = (_reading_seconds(_saved(folder, format, size), size) for size in (n // 10, n))
            yield _row(format, n, large, "tenth of the states", small)
        path = _saved(folder, "fado", fado_n)
        theirs = best_seconds(partial(fio.readFromFile, str(path)), budget=0.5)
        yield _row("fado", fado_n, _reading_seconds(path, fado_n), "FAdo's reader", theirs)
        path = Path(folder, "wide.kiss2")
        path.write_text(_wide_kiss2(_WIDE_STATES, 13 if quick else 19))
        reduced, whole = (best_seconds(partial(_check, path, each), budget=3.0) for each in (True, False))
        yield _row("kiss2, reduced", _WIDE_STATES, reduced, "whole alphabet", whole)


def _wide_kiss2(n: int, bits: int) -> str:
    """A ring of states, each of which waits for one input bit."""
    return f".i {bits}\n" + "".join(
        f"{'-' * (state % bits)}{bit}{'-' * (bits - 1 - state % bits)} s{state} s{(state + bit) % n}\n"
        for state in range(n)
        for bit in (0, 1)
    )


def _check(path: Path, reduced: bool) -> None:
    (automaton,) = fado_synch.read(path, reduced=reduced)
    if not fado_synch.is_synchronizing(automaton):
        raise RuntimeError(f"{path.name} was found not to synchronize")


def _saved(folder: str, format: str, n: int) -> Path:
    """A file with a uniformly random automaton on two letters."""
    table = np.random.default_rng(n).integers(n, size=(2, n), dtype=np.int32)
    path = Path(folder, f"{n}.{format}")
    if format == "npy":
        np.save(path, table)
    else:
        moves = [(state, letter, int(target)) for (state, letter), target in np.ndenumerate(table.T)]
        path.write_text(_TEXTS[format](moves))
    return path


def _reading_seconds(path: Path, n: int) -> float:
    def read() -> None:
        (automaton,) = fado_synch.read(path)
        if automaton.table.shape != (2, n):
            raise RuntimeError(f"{path.name} was read with the shape {automaton.table.shape}")

    return best_seconds(read, budget=6.0)


def _row(format: str, n: int, seconds: float, yardstick: str, yardstick_seconds: float) -> dict[str, object]:
    return {"format": format, "n": n, **compared(seconds, yardstick, yardstick_seconds)}
