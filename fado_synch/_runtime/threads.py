"""Runs kernels on plain threads, which keeps Ctrl-C working and is safe across fork.

Kernels release the GIL. Numba's own threading layers are never started: one aborts when two threads enter it,
and another when the process forks. `work` is a guess at the nanoseconds that a job takes on one thread.
"""

import contextlib
import copy
import os
import queue
import threading
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import numba
import numpy as np

from .._core.arguments import whole_number

T = TypeVar("T")
Part = TypeVar("Part")

# A flag that a kernel polls with `stopped`. After it is raised, the kernel's result is thrown away.
Stop = np.ndarray

_NEVER: Stop = np.zeros(1, np.uint8)
_BRIEF_WORK = 2 * 10**7  # the main thread may do so much itself, and hear of Ctrl-C only afterwards
_SHARED_WORK = 4 * 10**5  # outweighs handing a job to a thread


class Stopped(Exception):
    """The flag was raised, so what the kernels gave is worthless."""


def all_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def thread_count(jobs: int | None) -> int:
    """`jobs`, or else every core that the process may use and NUMBA_NUM_THREADS allows."""
    if jobs is not None:
        return whole_number("jobs", jobs, 1)
    return min(all_cores(), numba.config.NUMBA_NUM_THREADS)


class Workers:
    """The threads of one call, and the flag that ends their kernels on Ctrl-C or when the time is up.

    A search has hundreds of jobs of a few milliseconds. New threads would spend those on their parent's core,
    so a thread is kept from the first job that needs it until `close`.
    """

    def __init__(self, threads: int = 1) -> None:
        self.stop: Stop = np.zeros(1, np.uint8)
        self.threads = threads
        self._jobs: queue.SimpleQueue[Callable[[], None] | None] = queue.SimpleQueue()
        self._started: list[threading.Thread] = []

    def close(self) -> None:
        self.stop[0] = 1
        for _ in self._started:
            self._jobs.put(None)

    def check(self) -> None:
        if self.stop[0]:
            raise Stopped

    def at_most(self, threads: int) -> "Workers":
        fewer = copy.copy(self)
        fewer.threads = max(1, min(self.threads, threads))
        return fewer

    def call(self, task: Callable[[Stop], T], work: float) -> T:
        result = task(self.stop) if work <= _BRIEF_WORK else self.each(task, [self.stop], work)[0]
        self.check()
        return result

    def each(self, task: Callable[[Part], T], parts: Sequence[Part], work: float) -> list[T]:
        """The results for all the parts, in their order."""
        results: list[Any] = [None] * len(parts)
        indices, lock = iter(range(len(parts))), threading.Lock()

        def next_index() -> int | None:
            with lock:  # without the GIL, `next` is not atomic
                return next(indices, None)

        def take_parts() -> None:
            while not self.stop[0] and (index := next_index()) is not None:
                results[index] = task(parts[index])

        threads = min(self.threads, len(parts)) if work >= _SHARED_WORK and len(parts) else 1
        joins_in = work <= _BRIEF_WORK or threading.current_thread() is not threading.main_thread()
        if others := self._start(threads - joins_in):
            self._share(take_parts, others, joins_in)
        else:
            take_parts()
        self.check()
        return results

    def first(
        self, task: Callable[[Part], T | None], parts: Sequence[Part], work: float
    ) -> tuple[int, T] | None:
        """The first part whose result is not None, as its index and that result, however the threads run."""
        found: list[tuple[int, T]] = []

        def attempt(index: int) -> None:
            if all(index < earlier for earlier, _ in found) and (result := task(parts[index])) is not None:
                found.append((index, result))

        self.each(attempt, range(len(parts)), work)
        return min(found, key=lambda pair: pair[0], default=None)

    def _start(self, wanted: int) -> int:
        """How many of the wanted threads there are. Where the system allows no more, fewer do the work."""
        while len(self._started) < wanted:
            # Daemons, so that an interrupted program need not wait for a linear pass to end.
            self._started.append(threading.Thread(target=self._serve, daemon=True))
            try:
                self._started[-1].start()
            except RuntimeError:
                self._started.pop()
                return len(self._started)
        return wanted

    def _serve(self) -> None:
        while job := self._jobs.get():
            job()
            del job  # and the arrays that it holds

    def _share(self, job: Callable[[], None], others: int, joins_in: bool) -> None:
        endings: queue.SimpleQueue[BaseException | None] = queue.SimpleQueue()

        def reporting() -> None:
            try:
                job()
            except BaseException as error:
                endings.put(error)
            else:
                endings.put(None)

        for _ in range(others):
            self._jobs.put(reporting)
        if joins_in:
            job()
        while others:
            try:
                error = endings.get(timeout=0.1)  # on Windows, Ctrl-C does not end a wait
            except queue.Empty:
                continue
            if error is not None:
                raise error
            others -= 1


def interruptible(task: Callable[[Stop], T], work: float) -> T:
    """The result of `task(stop)`, in a way that answers Ctrl-C."""
    if work <= _BRIEF_WORK:
        return task(_NEVER)
    with contextlib.closing(Workers()) as workers:
        return workers.call(task, work)


def for_blocks(task: Callable[[slice, Stop], None], count: int, work_each: float, threads: int) -> None:
    """Call `task(block, stop)` on slices that cover `range(count)`, on up to `threads` threads."""
    if 0 < count * work_each <= _SHARED_WORK:
        return task(slice(0, count), _NEVER)
    smallest = max(1, int(_SHARED_WORK // max(work_each, 1)))
    size = max(smallest, min(count // (4 * threads), 32 * smallest))
    with contextlib.closing(Workers(threads)) as workers:
        workers.each(
            lambda start: task(slice(start, min(start + size, count)), workers.stop),
            range(0, count, size),
            count * work_each,
        )
