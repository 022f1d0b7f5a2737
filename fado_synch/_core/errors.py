"""The package's exceptions that do not need FAdo. Each names the public module, for its pickles."""


class NotDeterministic(ValueError):
    """A FAdo automaton has a real choice or an epsilon move."""

    __module__ = "fado_synch"


class FormatError(ValueError):
    """A file does not hold deterministic automata in a known format, or passes a reader's limit."""

    __module__ = "fado_synch"


class LimitExceeded(RuntimeError):
    """The job would pass `memory_limit` or `max_length`.

    `needed` is the number of bytes or letters that it asked for, where that is known. A search for
    a reset word also gives the best bounds on the reset threshold that it had found.
    """

    __module__ = "fado_synch"

    def __init__(
        self,
        message: str,
        needed: int | None = None,
        lower_bound: int | None = None,
        upper_bound: int | None = None,
    ) -> None:
        super().__init__(message)
        self.needed = needed
        self.lower_bound = lower_bound
        self.upper_bound = upper_bound
