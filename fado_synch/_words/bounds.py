"""What is known of the reset threshold while a search runs, and the limits that end the search."""

from typing import Any, NamedTuple

import numpy as np

from .._core.arguments import format_bytes, whole_number
from .._core.errors import LimitExceeded
from .images import counting_bound


class Limits(NamedTuple):
    memory: int  # bytes
    length: int  # letters


def checked_limits(memory_limit: Any, max_length: Any) -> Limits:
    """The user's limits, cut down to what a kernel's integers hold."""
    memory, length = whole_number("memory_limit", memory_limit, 0), whole_number("max_length", max_length, 0)
    return Limits(min(memory, 2**62), min(length, 2**62))


class Bounds:
    """`lower <= threshold <= upper` for a synchronizing automaton, and the best word so far.

    Searches report here. One that meets a limit says so in `obstacle` and returns.
    """

    def __init__(self, table: np.ndarray, limits: Limits, progress: bool = False) -> None:
        n = table.shape[1]
        self.limits = limits
        self.lower: int = counting_bound(table)
        self.upper = (n**3 - n) // 6  # Pin and Frankl's bound
        self.word: np.ndarray | None = None
        self.obstacle: tuple[str, int | None] | None = None  # the cause, and the amount needed
        self._bar: Any = None
        if progress:
            from tqdm.auto import tqdm

            self._bar = tqdm()

    def __enter__(self) -> "Bounds":
        return self

    def __exit__(self, *error: object) -> None:
        if self._bar is not None:
            self._bar.close()

    @property
    def longest_wanted(self) -> int:
        """The greatest length at which a word would be news and within the limit."""
        return min(self.upper if self.word is None else len(self.word) - 1, self.limits.length)

    def offer(self, word: np.ndarray) -> None:
        """Keep a reset word if it is the shortest so far."""
        if self.word is None or len(word) < len(self.word):
            self.word, self.upper = word, min(self.upper, len(word))

    def rule_out(self, length: int) -> None:
        """No word of up to `length` letters resets the automaton."""
        self.lower = max(self.lower, length + 1)

    def affords(self, job: str, size: int) -> bool:
        """Whether a job of `size` bytes is within the limit. If it is not, it becomes the obstacle."""
        if size > self.limits.memory:
            limit = format_bytes(self.limits.memory)
            self.obstacle = f"{job} needs {format_bytes(size)}, but memory_limit is {limit}", size
        return size <= self.limits.memory

    def show(self, task: str, unit: str, done: int, total: int) -> None:
        """Move the progress bar, if there is one."""
        if self._bar is not None:
            if self._bar.desc != task:
                self._bar.desc, self._bar.unit = task, unit
                self._bar.reset(total)
            self._bar.total = total
            self._bar.update(done - self._bar.n)

    def answer(self, exact: bool) -> np.ndarray:
        """The best word, if it is within the limit and, where `exact`, known to be shortest."""
        word, limit = self.word, self.limits.length
        if word is not None and len(word) <= limit and (not exact or len(word) == self.lower):
            return word
        needed: int | None
        if self.lower > limit:
            cause, needed = f"every reset word is longer than max_length = {limit:,}", self.lower
        elif self.obstacle is not None:
            cause, needed = self.obstacle
        else:
            cause = f"the greedy reset word is longer than max_length = {limit:,}"
            needed = None if word is None else len(word)
        raise LimitExceeded(
            f"{cause}; the automaton synchronizes, and its reset threshold is at least {self.lower:,} "
            f"and at most {self.upper:,}",
            needed,
            self.lower,
            self.upper,
        )
