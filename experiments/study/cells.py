"""A cell is one rate to estimate. It is cut into chunks that can be counted anywhere, in any order.

The sizes and seeds below decide every count. Changing one changes what a recorded seed means, and
needs a new checkpoint format.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

import fado_synch
from fado_synch import Outcome

MEASURES = ("f_n", "c_n")
MODELS = ("uniform", "nonisomorphic")
SOURCES = ("compiled", "fado")
FAILURES = tuple(outcome for outcome in Outcome if outcome != Outcome.SYNCHRONIZING)

_SAMPLERS = ("uniform", "nonisomorphic", "fado")
_BLOCK_ENTRIES = 2**20  # table entries that a worker holds at a time
_BLOCKS_IN_CHUNK = 16
_FADO_CHUNK_STEPS = 10**7  # FAdo's generator takes about k n² + 600 steps an automaton


@dataclass(frozen=True)
class Cell:
    """`runs` random automata, given to the linear part (f_n) or to the default engine (c_n)."""

    measure: str
    model: str
    n: int
    k: int
    runs: int
    source: str = "compiled"

    @property
    def sampler(self) -> Literal["uniform", "nonisomorphic", "fado"]:
        """The `model` argument of `random_tables`."""
        return "fado" if self.source == "fado" else "uniform" if self.model == "uniform" else "nonisomorphic"

    @property
    def block_runs(self) -> int:
        if self.source == "fado":
            return max(1, _FADO_CHUNK_STEPS // (self.k * self.n**2 + 600))
        return max(1, _BLOCK_ENTRIES // (self.k * self.n))

    @property
    def chunk_runs(self) -> int:
        return self.block_runs * (1 if self.source == "fado" else _BLOCKS_IN_CHUNK)

    @property
    def chunks(self) -> int:
        return -(-self.runs // self.chunk_runs)

    def runs_before(self, chunk: int) -> int:
        return min(self.runs, chunk * self.chunk_runs)

    @property
    def rough_nanoseconds(self) -> int:
        """A guess at the time of one run on one core of a current machine, good to a factor of three."""
        if self.source == "fado":
            return self.k * (20_000 + 75 * self.n**2 + self.n**4 // 900)
        draw = 3 if self.model == "uniform" else 9 if self.n <= 1000 else 35
        judge = 20 if self.measure == "f_n" else 9
        return 200 + self.n * (self.k * draw + judge)

    def rough_seconds(self) -> float:
        return self.runs * self.rough_nanoseconds / 1e9


class Tally(NamedTuple):
    """The outcomes of a cell's first `chunks` chunks: `counts[outcome]` automata had that outcome."""

    chunks: int = 0
    counts: tuple[int, ...] = (0,) * (max(Outcome) + 1)

    @property
    def runs(self) -> int:
        return sum(self.counts)

    @property
    def failures(self) -> int:
        return self.runs - self.counts[Outcome.SYNCHRONIZING]

    def plus(self, counts: tuple[int, ...]) -> "Tally":
        return Tally(self.chunks + 1, tuple(old + new for old, new in zip(self.counts, counts)))


def count_outcomes(measure: str, tables: np.ndarray) -> np.ndarray:
    """How many of the tables have each `Outcome`, on one thread."""
    if measure == "f_n":
        outcomes = fado_synch.linear_part_batch(tables, jobs=1)
    else:
        answers = fado_synch.is_synchronizing_batch(tables, jobs=1)
        outcomes = np.where(answers, Outcome.SYNCHRONIZING, Outcome.NOT_SYNCHRONIZING)
    return np.bincount(outcomes, minlength=len(Tally().counts))


def count_chunk(cell: Cell, seed: int, chunk: int) -> tuple[int, ...]:
    """The outcome counts of one chunk: a function of these three arguments alone."""
    runs = cell.runs_before(chunk + 1) - cell.runs_before(chunk)
    name = (MEASURES.index(cell.measure), _SAMPLERS.index(cell.sampler), cell.n, cell.k)
    counts = np.array(Tally().counts)
    for block, start in enumerate(range(0, runs, cell.block_runs)):
        stream = np.random.SeedSequence(seed, spawn_key=(*name, block, chunk))
        size = min(cell.block_runs, runs - start)
        tables = fado_synch.random_tables(cell.n, cell.k, size, cell.sampler, stream)
        counts += count_outcomes(cell.measure, tables)
    return tuple(counts.tolist())
