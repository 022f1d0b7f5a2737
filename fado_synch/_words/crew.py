"""The threads of one search, and the flag that ends its kernels on Ctrl-C or when its time is up."""

import contextlib
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from typing import NamedTuple, TypeVar

from .._runtime.threads import Stop, interruptible

T = TypeVar("T")
Part = TypeVar("Part")

_WORTH_SHARING = 4 * 10**5
_BRIEF = 10**8  # the caller may join in such a job, and hear of Ctrl-C only between its parts


class Stopped(Exception):
    """The flag was raised, so what the kernels gave is worthless."""


class Crew(NamedTuple):
    """`work` is a guess at the nanoseconds that a job takes on one thread.

    A search has hundreds of jobs of a few milliseconds. New threads would spend those on their parent's core,
    so the pool is kept, from the first job that is worth sharing.
    """

    stop: Stop
    threads: int
    pool_size: int
    pools: list[ThreadPoolExecutor]  # none, or the one

    @staticmethod
    def hired(stop: Stop, threads: int) -> "Crew":
        return Crew(stop, threads, threads, [])

    def dismiss(self) -> None:
        self.stop[0] = 1
        for pool in self.pools:
            pool.shutdown(wait=False)

    def at_most(self, threads: int) -> "Crew":
        return self._replace(threads=max(1, min(self.threads, threads)))

    def call(self, task: Callable[[Stop], T], work: float) -> T:
        result = interruptible(lambda _: task(self.stop), work)
        if self.stop[0]:
            raise Stopped
        return result

    def each(self, task: Callable[[Part], T], parts: Sequence[Part], work: float) -> list[T]:
        """The results for all the parts, in their order."""
        if len(parts) == 1:
            return [self.call(lambda _: task(parts[0]), work)]
        results: dict[int, T] = {}
        self._share(lambda index: results.__setitem__(index, task(parts[index])), len(parts), work)
        return [results[index] for index in range(len(parts))]

    def first(
        self, task: Callable[[Part], T | None], parts: Sequence[Part], work: float
    ) -> tuple[int, T] | None:
        """The first part whose result is not None, as its index and that result, however the threads run."""
        found: list[tuple[int, T]] = []

        def attempt(index: int) -> None:
            if all(index < earlier for earlier, _ in found) and (result := task(parts[index])) is not None:
                found.append((index, result))

        self._share(attempt, len(parts), work)
        return min(found, key=lambda pair: pair[0], default=None)

    def _share(self, task: Callable[[int], None], count: int, work: float) -> None:
        indices = iter(range(count))  # which threads can share, since `next` is atomic

        def run(stop: Stop) -> None:
            while not stop[0] and (index := next(indices, None)) is not None:
                task(index)

        def assist(ticket: int) -> None:
            # A pool that cannot start a thread raises, yet keeps the job, for which nobody would wait.
            with hiring:
                is_awaited = ticket < hired
            if is_awaited:
                run(self.stop)

        helpers, hired, hiring = [], 0, threading.Lock()
        if self.threads > 1 and work >= _WORTH_SHARING:
            if not self.pools:
                self.pools.append(ThreadPoolExecutor(self.pool_size))
            with hiring, contextlib.suppress(RuntimeError):
                for ticket in range(min(self.threads, count) - (work <= _BRIEF)):
                    helpers.append(self.pools[0].submit(assist, ticket))
                    hired += 1
        if work <= _BRIEF or not helpers:
            self.call(run, 0 if helpers else work)
        while helpers:
            done, waiting = wait(helpers, 0.1, FIRST_EXCEPTION)
            helpers = list(waiting)
            for helper in done:
                helper.result()
        if self.stop[0]:
            raise Stopped
