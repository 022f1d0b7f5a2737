"""The default engine on structured automata with shuffled states. A wrong answer stops the benchmark."""

from collections.abc import Iterator
from functools import partial

import numpy as np

import fado_synch

from ..study.stopwatch import best_seconds
from .kinds import KINDS, shuffled, with_identity, with_repeat
from .yardsticks import gather_seconds


def run(quick: bool) -> Iterator[dict[str, object]]:
    for name, kind in KINDS.items():
        decide = partial(_decide, name, kind.synchronizes)
        rng = np.random.default_rng(1)
        decide(kind.build(1000, rng))  # compiles the stages that this kind needs
        for size in (1000,) if quick else (10**5, 10**6):
            table = shuffled(kind.build(size, rng), rng)
            seconds = best_seconds(partial(decide, table), repeats=3, budget=0.5)
            yield {
                "kind": name,
                "n": table.shape[1],
                "k": len(table),
                "synchronizes": kind.synchronizes,
                "seconds": seconds,
                "gather_passes": seconds / gather_seconds(table[None]),
                "seconds_with_identity": best_seconds(partial(decide, with_identity(table)), repeats=1),
                "seconds_with_repeat": best_seconds(partial(decide, with_repeat(table)), repeats=1),
            }


def _decide(name: str, expected: bool, table: np.ndarray) -> None:
    if fado_synch.is_synchronizing(table) != expected:
        raise RuntimeError(f"the engine's answer for {name!r} with {table.shape[1]} states is wrong")
