"""The threads of one search, and the flag that ends its kernels on Ctrl-C or when its time is up."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from .._runtime.threads import Stop, for_blocks, interruptible

T = TypeVar("T")
Part = TypeVar("Part")


class Stopped(Exception):
    """The flag was raised, so what the kernels gave is worthless."""


class Crew(NamedTuple):
    """`work` is a guess at the nanoseconds that a job takes on one thread."""

    stop: Stop
    threads: int = 1

    def at_most(self, threads: int) -> "Crew":
        return Crew(self.stop, max(1, min(self.threads, threads)))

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
        def run(block: slice, _: Stop) -> None:
            for index in range(block.start, block.stop):
                if not self.stop[0]:
                    task(index)

        for_blocks(run, count, work / max(count, 1), self.threads)
        if self.stop[0]:
            raise Stopped
