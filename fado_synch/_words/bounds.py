"""What is known of a question's shortest word while a search runs, and the limits that end the search."""

import numbers
import threading
from collections.abc import Iterable
from typing import Any, NamedTuple, TypeVar

import numpy as np

from .._core.arguments import MAX_LENGTH, MEMORY_LIMIT, format_bytes, whole_number
from .._core.errors import LimitExceeded
from .._graphs.images import counting_bound
from .._runtime.clock import alarm
from .._runtime.interpreted import interpreted, is_small
from .._runtime.progress import SearchBar
from .._runtime.threads import Stopped, Workers
from .question import Question


class Limits(NamedTuple):
    memory: int  # bytes
    length: int = MAX_LENGTH  # letters
    seconds: float | None = None
    progress: bool = False
    threads: int = 1


_DEFAULTS = Limits(MEMORY_LIMIT)


def checked_limits(
    memory_limit: Any, max_length: Any, time_limit: Any = None, progress: bool = False, threads: int = 1
) -> Limits:
    """The user's limits, cut down to what a kernel's integers hold."""
    if memory_limit is MEMORY_LIMIT and max_length is MAX_LENGTH and time_limit is None and not progress:
        return _DEFAULTS if threads == 1 else Limits(MEMORY_LIMIT, threads=threads)
    memory, length = whole_number("memory_limit", memory_limit, 0), whole_number("max_length", max_length, 0)
    if time_limit is not None:
        if isinstance(time_limit, bool) or not isinstance(time_limit, numbers.Real):
            raise TypeError(f"time_limit must be a number of seconds, not {time_limit!r}")
        seconds: Any = time_limit
        if not seconds >= 0:
            raise ValueError(f"time_limit must be at least 0, not {seconds}")
        time_limit = float(min(seconds, threading.TIMEOUT_MAX))
    return Limits(min(memory, 2**62), min(length, 2**62), time_limit, progress, threads)


Kind = TypeVar("Kind", bound="Bounds")


class Bounds:
    """`lower <= length <= upper` for a shortest word, if there is one, and the best word so far.

    Searches report here. One that meets a limit says so in `limit_met` and returns. As a context, it holds
    the clock and the progress bar from `begin` on, and ends when the time is up.
    """

    subject = "word"  # for the log
    enough: int | None = 0  # letters of a word that ends the search; None if it need only exist
    lower: int = 1
    upper: int | None = None
    word: np.ndarray | None = None
    dead_pair: list[int] | None = None  # two states that no word merges or, in homing, separates
    limit_met: tuple[str, int | None] | None = None  # the cause, and the amount needed
    cut_short = False  # whether the method has not run to its end
    _alarm: threading.Event | None = None
    _bar: SearchBar | None = None

    def __init__(
        self, question: Question, limits: Limits, exists: bool | None, workers: Workers | None = None
    ) -> None:
        self.question, self.limits, self.exists = question, limits, exists
        self.workers = workers or Workers(limits.threads)
        self.ran: set[str] = set()  # the names of stages

    @classmethod
    def within(cls: type[Kind], outer: "Bounds", question: Question, exists: bool | None = None) -> Kind:
        """Bounds for a question on the way, under the same limits, clock and bar."""
        bounds = cls(question, outer.limits, exists, outer.workers)
        bounds._bar = outer._bar
        bounds._count()
        return bounds

    def _count(self) -> None:
        """What is known with no search: a bound by counting, and Pin and Frankl's."""
        question, n = self.question, self.question.n
        most = question.size if question.within is None else min(question.size, int(question.within.sum()))
        counting = interpreted(counting_bound, is_small(question.table))
        self.lower = max(self.lower, counting(question.table, question.start_size, most))
        if self.upper is None and self.exists and question.complete and question.resets_all:
            self.upper = (n**3 - n) // 6 + (0 if question.within is None else n - 1)

    def begin(self) -> None:
        """Set the first bounds, and start the clock and the bar."""
        self._count()
        if self.limits.seconds is not None:
            self._alarm = alarm(self.limits.seconds, lambda: self.workers.stop.fill(1))
            self.workers.stop[0] |= self.limits.seconds == 0
        if self.limits.progress:
            self._bar = SearchBar("searching")

    def __enter__(self: Kind) -> Kind:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> bool:
        self.workers.close()
        if self._alarm is not None:
            self._alarm.set()
        if self._bar is not None:
            self._bar.close()
        if kind is Stopped:
            self.limit_met = "time_limit has run out", None
            self.cut_short = True
        return kind is Stopped

    @property
    def longest_wanted(self) -> int:
        """The greatest length at which a word would be news and within the limit."""
        if self.word is not None:
            return min(len(self.word) - 1, self.limits.length)
        return self.limits.length if self.upper is None else min(self.upper, self.limits.length)

    @property
    def is_open(self) -> bool:
        """Whether a search may yet bring news."""
        return self.exists is not False and self.lower <= self.longest_wanted

    @property
    def is_answered(self) -> bool:
        return self.exists is False or (self.word is not None and len(self.word) <= self.limits.length)

    @property
    def is_settled(self) -> bool:
        """Whether no further stage need run."""
        if self.enough is None or not self.exists:
            return self.exists is not None
        return self.word is not None and len(self.word) <= max(self.lower, self.enough)

    def offer(self, word: np.ndarray) -> None:
        """Keep a word that answers the question if it is the shortest so far."""
        if self.word is None or len(word) < len(self.word):
            self.word, self.upper, self.exists = word, min(self.upper or len(word), len(word)), True

    def rule_out(self, length: int) -> None:
        """No word of up to `length` letters answers the question."""
        self.lower = max(self.lower, length + 1)

    def refute(self) -> None:
        """No word answers the question."""
        assert not self.exists, "two searches disagree on whether there is a word"
        self.exists = False

    def refute_by(self, pair: Iterable[int]) -> None:
        self.refute()
        self.dead_pair = sorted(map(int, pair))

    def fits_memory(self, job: str, size: int) -> bool:
        """Whether a job of `size` bytes is within the limit. If not, `limit_met` says so."""
        if size > self.limits.memory:
            limit = format_bytes(self.limits.memory)
            self.limit_met = f"{job} needs {format_bytes(size)}, but memory_limit is {limit}", size
        return size <= self.limits.memory

    def show(self, task: str, unit: str, done: int, total: int | None) -> None:
        """Move the progress bar, if there is one."""
        if self._bar is not None:
            self._bar.status = task, unit, done, total

    def answer(self, exact: bool) -> np.ndarray | None:
        """None if there is no word; else the best, if it is within the limit and, where `exact`, shortest."""
        word = self.word
        if self.is_answered and (word is None or len(word) == self.lower or not (exact or self.cut_short)):
            return word
        raise self.error()

    def error(self) -> LimitExceeded:
        word, limit = self.word, self.limits.length
        needed: int | None
        if self.lower > limit:
            cause, needed = f"every {self.noun} is longer than max_length = {limit:,}", self.lower
        elif self.limit_met is not None:
            cause, needed = self.limit_met
        else:
            cause = f"the word that this method finds is longer than max_length = {limit:,}"
            needed = None if word is None else len(word)
        best = None if word is None else word.tolist()
        error = LimitExceeded(f"{cause}; {self.knowledge()}", needed, self.lower, self.upper, best)
        error._cause = cause
        return error

    @property
    def noun(self) -> str:
        return "reset word" if self.question.is_classic else "such word"

    def knowledge(self) -> str:
        if self.exists is False:
            return f"there is no {self.noun}"
        span = f"at least {self.lower:,}" + ("" if self.upper is None else f" and at most {self.upper:,}")
        if not self.exists:
            return f"it is not known whether there is such a word, but its length would be {span}"
        if self.question.is_classic:
            return f"the automaton synchronizes, and its reset threshold is {span}"
        return f"there is such a word, and the length of a shortest is {span}"
