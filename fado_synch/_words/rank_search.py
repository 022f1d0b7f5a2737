"""The rank: the fewest states that a word can leave. From all states, merging in any way finds it."""

from functools import cached_property

import numpy as np

from .._engine.congruences import fold
from .._engine.long_words import LongWords
from .._graphs.image_search import FULL, image_search
from .._graphs.images import WordAction
from .._graphs.reach import in_sinks, restricted
from .heuristics.chase import chased
from .heuristics.eppstein import pair_table
from .question import Question
from .stage import Prefix, WordSearch


class RankSearch(WordSearch):
    """Its question asks for at least as many states as the rank is known to be. No word need be spelled."""

    subject, enough, least = "rank", None, 1
    classes: np.ndarray | None = None  # by state; no word merges two of them

    @property
    def most(self) -> int:
        return len(self.prefix.states) or self.question.n

    @cached_property
    def long_words(self) -> LongWords:
        return LongWords(self.question.table)

    def knowledge(self) -> str:
        least = self.most if self.exists is False else self.least
        return f"the rank is at least {least:,} and at most {self.most:,}"

    def leave(self, states: np.ndarray) -> None:
        self.prefix, self.exists = Prefix([], states), len(states) <= self.question.size or None
        self.show("rank", " states", self.question.n - len(states), self.question.n - 1)


def keep_sinks(search: RankSearch) -> None:
    """Some word leads all states into the sink components, whose classes under `fold` then stay apart."""
    states, kept = search.prefix.states, in_sinks(search.question.table)
    table, names = restricted(search.question.table, kept)
    search.classes, members = fold(table)
    search.least = max(search.least, len(members))
    search.question = Question(table, size=max(search.question.size, search.least))
    search.leave(names[states[kept[states]]].astype(np.uint32))


def chase_within_classes(search: RankSearch) -> None:
    search.leave(chased(search, search.prefix, search.classes).states)


def shrink_by_long_words(search: RankSearch, rounds: int, image_bytes: int, with_pairs: bool) -> None:
    """Where long words stop merging, the images or else the pairs give one more merge, or end the search."""
    question, action = search.question, WordAction(search.question.table)
    while not search.exists:
        states = search.long_words.shrink(search.prefix.states, rounds)
        if len(states) == search.most:
            smaller, memory = question.goal(len(states)), image_bytes * question.n
            ending, word, _ = image_search(question.table, states, smaller, search.workers.call, memory)
            if ending == FULL:
                if not (with_pairs and (pairs := pair_table(search))):
                    return
                word = pairs.merging_word(states)[0]
            if not len(word):
                return search.refute()
            states = action.image(states, word)
        search.leave(states)
