"""Counts what a checkpoint still lacks, with a progress bar, saving as it goes."""

import contextlib
import sys
import time
from collections.abc import Iterator

from tqdm import tqdm

from . import bounds
from .cells import Cell
from .checkpoint import Checkpoint
from .cluster import cluster_pool
from .pools import Pool, local_pool

_SAVE_SECONDS = 1.0


def open_pool(cells: list[Cell], jobs: int, scheduler: str | None) -> contextlib.AbstractContextManager[Pool]:
    return local_pool(jobs, cells) if scheduler is None else cluster_pool(scheduler)


def count(checkpoint: Checkpoint, pool: Pool) -> None:
    """Bring every tally to its cell's runs.

    Chunks are added in order, so one number says which are done, and none can be added twice.
    """
    cells, tallies = checkpoint.cells, checkpoint.tallies
    missing = [range(tally.chunks, cell.chunks) for cell, tally in zip(cells, tallies)]

    def chunks() -> Iterator[tuple[int, int]]:
        return ((index, chunk) for index, numbers in enumerate(missing) for chunk in numbers)

    results = pool((cells[index], checkpoint.seed, chunk) for index, chunk in chunks())
    checkpoint.save()
    saved = time.monotonic()
    with _bar(checkpoint) as bar:
        try:
            for done, ((index, _), counts) in enumerate(zip(chunks(), results)):
                cell = cells[index]
                tallies[index] = tallies[index].plus(counts)
                bar.set_description_str(f"{cell.model}, n = {cell.n}, k = {cell.k}", refresh=False)
                bar.update(cell.rough_nanoseconds * sum(counts))
                if time.monotonic() > saved + _SAVE_SECONDS:
                    checkpoint.save()
                    saved = time.monotonic()
                if done == 0:
                    _import_statistics()
        finally:
            checkpoint.save()


def _bar(checkpoint: Checkpoint) -> tqdm:
    # It measures expected time, not runs, so that the time left holds across cells of different sizes.
    cells, tallies = checkpoint.cells, checkpoint.tallies
    return tqdm(
        total=sum(cell.rough_nanoseconds * cell.runs for cell in cells),
        initial=sum(cell.rough_nanoseconds * tally.runs for cell, tally in zip(cells, tallies)),
        bar_format="{percentage:3.0f}%|{bar}| {elapsed} gone, {remaining} left  {desc}",
        mininterval=0.2 if sys.stderr.isatty() else 10,
    )


def _import_statistics() -> None:
    """Import statsmodels while the workers are busy, rather than after them.

    It waits for the first chunk, since numba imports scipy too and two threads must not race to it.
    """
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1e-4)  # a worker needs the GIL briefly between kernels
    try:
        bounds.clopper_pearson(bounds.Sample(0, 1), 0.5)
    finally:
        sys.setswitchinterval(usual)
