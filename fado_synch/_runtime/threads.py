"""Runs kernels on plain threads, which keeps Ctrl-C working and is safe across fork.

Kernels release the GIL. Numba's own threading layers are never started: one aborts when two
threads enter it, and another when the process forks.
"""

import contextlib
import os
import threading
from collections.abc import Callable
from typing import TypeVar

import numba
import numpy as np

from .._core.arguments import whole_number

T = TypeVar("T")

# A flag that a kernel polls with `stopped`. After it is raised, the kernel's result is thrown away.
Stop = np.ndarray

_NEVER: Stop = np.zeros(1, np.uint8)
_BRIEF_WORK = 2 * 10**7  # steps that take a fraction of a second
_BLOCK_WORK = 2**19  # steps that outweigh handing a block to a thread


def thread_count(jobs: int | None) -> int:
    """`jobs`, or else every core that the process may use and NUMBA_NUM_THREADS allows."""
    if jobs is not None:
        return whole_number("jobs", jobs, 1)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, numba.config.NUMBA_NUM_THREADS)


def interruptible(task: Callable[[Stop], T], work: float) -> T:
    """The result of `task(stop)`, which takes up to `work` steps, in a way that answers Ctrl-C."""
    if work <= _BRIEF_WORK:
        return task(_NEVER)
    return _on_threads(task, 1)[0]


def for_blocks(task: Callable[[slice, Stop], None], count: int, work_each: float, threads: int) -> None:
    """Call `task(block, stop)` on slices that cover `range(count)`, on up to `threads` threads."""
    if 0 < count * work_each <= _BLOCK_WORK:
        return task(slice(0, count), _NEVER)
    smallest = max(1, int(_BLOCK_WORK // max(work_each, 1)))
    size = max(smallest, min(count // (4 * threads), 32 * smallest))
    starts = iter(range(0, count, size))
    taking = threading.Lock()

    def take_blocks(stop: Stop) -> None:
        while not stop[0]:
            with taking:
                start = next(starts, None)
            if start is None:
                return
            task(slice(start, min(start + size, count)), stop)

    threads = min(threads, -(-count // size))
    if threads > 1:
        _on_threads(take_blocks, threads)
    else:
        interruptible(take_blocks, count * work_each)


def _on_threads(task: Callable[[Stop], T], threads: int) -> list[T]:
    stop = np.zeros(1, np.uint8)
    results: list[T] = []
    errors: list[BaseException] = []

    def run() -> None:
        try:
            results.append(task(stop))
        except BaseException as error:
            errors.append(error)
            stop[0] = 1

    # Daemons, so that an interrupted program need not wait for a linear pass to end.
    workers = []
    try:
        with contextlib.suppress(RuntimeError):  # the system allows no more threads, so fewer do the work
            for _ in range(threads):
                worker = threading.Thread(target=run, daemon=True)
                worker.start()
                workers.append(worker)
        if not workers:
            run()
        for worker in workers:
            while worker.is_alive():
                worker.join(0.1)
    finally:
        stop[0] = 1
    if errors:
        raise errors[0]
    return results
