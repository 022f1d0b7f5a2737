"""The package's exceptions that do not need FAdo. Each names the public module, for its pickles."""

from typing import Any


class NotDeterministic(ValueError):
    """A FAdo automaton has a real choice or an epsilon move."""

    __module__ = "fado_synch"


class FormatError(ValueError):
    """A file does not hold deterministic automata in a known format, or passes a reader's limit."""

    __module__ = "fado_synch"


class LimitExceeded(RuntimeError):
    """The job would pass `memory_limit`, `max_length` or `time_limit`.

    `needed` is the number of bytes or letters that it asked for, where that is known. A search for
    a word also gives the best bounds on the shortest length that it had found, and the best `word`; `rank`
    gives bounds on the rank.
    """

    __module__ = "fado_synch"

    def __init__(
        self,
        message: str,
        needed: int | None = None,
        lower_bound: int | None = None,
        upper_bound: int | None = None,
        word: list[Any] | None = None,
    ) -> None:
        super().__init__(message)
        self.needed = needed
        self.lower_bound = lower_bound
        self.upper_bound = upper_bound
        self.word = word
