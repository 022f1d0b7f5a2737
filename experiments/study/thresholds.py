"""The census: how many automata have each reset threshold, and which are the slowest."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

import numpy as np

import fado_synch

from .checkpoint import Checkpoint
from .classes import EveryClass
from .results import Row
from .roots import Weights, root_counts
from .work import MOST_EXAMPLES, Tally

COLUMNS = ("classes", "strongly_connected", "labelled", "initially_connected")


@dataclass(frozen=True)
class Census(EveryClass):
    """Its counts are the COLUMNS of the automata with no word, then of those with threshold 0, 1, 2, …"""

    def count(self, seed: int, chunk: int) -> Tally:
        weights, longest = Weights(self.n, self.k), 0
        slowest: list[list[list[int]]] = []
        for tables, symmetries in self.batches(chunk):
            thresholds = fado_synch.reset_threshold_batch(tables, self.partial, jobs=1)
            weights.add(thresholds + 1, root_counts(tables), symmetries)
            if (most := thresholds.max()) > longest:
                longest, slowest = most, []
            if most == longest:
                slowest += tables[np.flatnonzero(thresholds == most)[: MOST_EXAMPLES - len(slowest)]].tolist()
        return Tally(1, tuple(chain.from_iterable(weights.totals())), tuple(slowest))

    def labelled(self, tally: Tally) -> int:
        return sum(tally.counts[COLUMNS.index("labelled") :: len(COLUMNS)])


def census_rows(checkpoint: Checkpoint[Census]) -> Iterator[Row]:
    """For each size, a row for each threshold that occurs, then one for the automata with no word."""
    for cell, tally in zip(checkpoint.cells, checkpoint.tallies):
        never, *lengths = zip(*[iter(tally.counts)] * len(COLUMNS))
        for threshold, counts in [*enumerate(lengths), (None, never)]:
            if counts[0] or threshold is None:
                row: Row = {"n": cell.n, "k": cell.k, "partial": cell.partial, "threshold": threshold}
                yield row | dict(zip(COLUMNS, counts)) | {"version": fado_synch.__version__}


def slowest_automata(checkpoint: Checkpoint[Census]) -> bytes:
    """Those of each size with the greatest threshold, in the text format of synchrowords."""
    lines = []
    for cell, tally in zip(checkpoint.cells, checkpoint.tallies):
        threshold, classes = len(tally.counts) // len(COLUMNS) - 2, tally.counts[-len(COLUMNS)]
        lines.append(f"# {cell.label}: threshold {threshold}, {len(tally.examples)} of {classes} classes")
        for table in tally.examples:
            lines += [f"{cell.k} {cell.n}", " ".join(map(str, chain.from_iterable(zip(*table))))]
    return "".join(f"{line}\n" for line in lines).encode()
