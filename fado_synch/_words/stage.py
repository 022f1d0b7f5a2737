"""A stage is a search with its condition, and a schedule is a list of stages, which run in turn."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from .._engine.batch import engine_answers, kernel_view
from .._runtime.clock import now
from .._runtime.log import is_logging, log_stage
from .bounds import Bounds
from .structures.pair_table import PairTable
from .structures.state_graph import is_local


class Stage(NamedTuple):
    name: str
    search: Callable[[Any], object]
    when: Callable[[Any], object] | None = None
    is_optional: bool = False  # then a limit that it meets is never given as the cause of a failure

    def only(self, condition: Callable[[Any], object]) -> "Stage":
        """The stage under a further condition, for one place in a schedule."""
        when = self.when
        return self._replace(when=condition if when is None else lambda s: condition(s) and when(s))

    def has_run(self, bounds: Bounds) -> bool:
        return self.name in bounds.ran


def run(bounds: Bounds, schedule: Iterable[Stage]) -> None:
    """Run each stage whose condition holds, unless it has run already, until the `bounds` are settled."""
    is_logged, ran = is_logging(), bounds.ran
    for stage in schedule:
        if (stage.when is None or stage.when(bounds)) and stage.name not in ran:
            ran.add(stage.name)
            if is_logged or stage.is_optional:
                _run_and_log(bounds, stage)
            else:
                stage.search(bounds)
            if bounds.exists is not None and bounds.is_settled:
                return


def _run_and_log(bounds: Bounds, stage: Stage) -> None:
    started, earlier = now(), bounds.limit_met
    try:
        stage.search(bounds)
    finally:
        met = f"{bounds.limit_met[0]}; " if bounds.limit_met and bounds.limit_met != earlier else ""
        log_stage(bounds.subject, stage.name, started, met + bounds.knowledge())
    if stage.is_optional:
        bounds.limit_met = earlier


class Prefix(NamedTuple):
    """A word, and the states that it leaves."""

    parts: list[np.ndarray]
    states: np.ndarray


class WordSearch(Bounds):
    """The `Bounds` of a question, how it was asked, and what one stage leaves to the next."""

    most_paired: int = 2**62  # states up to which the table of pairs comes before chasing
    width: int | None = None  # of the beam
    test: Callable[[np.ndarray, int, int], np.ndarray] = staticmethod(engine_answers)
    letters: np.ndarray | None = None  # those of the question as it was asked, if some have been dropped
    prefix = Prefix([], np.empty(0, np.uint32))  # how far merging has got, once it has begun
    pairs: PairTable | None = None
    total: Any = None  # the `TotalWords` that reset it

    def spelled_word(self) -> np.ndarray | None:
        """The best word, in the letters of the question as it was asked."""
        return self.word if self.word is None or self.letters is None else self.letters[self.word]

    @cached_property
    def is_local(self) -> bool:
        return self.question.complete and is_local(kernel_view(self.question.table))

    @property
    def has_states_to_merge(self) -> bool:
        """Whether merging has begun, and has left too many states."""
        return len(self.prefix.states) > self.question.merging_goal
