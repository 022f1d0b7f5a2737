"""Words that are defined at every state are the letters of a complete automaton, which is quick to decide.

If that one synchronizes, the partial one does so carefully. If it does not, nothing follows.
"""

import contextlib
from typing import NamedTuple

import numpy as np

from ..._core.errors import LimitExceeded
from ..._core.tables import narrow
from ..._engine.batch import engine_answers
from ..._graphs.image_search import FOUND, Goal, image_search
from ..._graphs.images import WordAction
from ..stage import Prefix, WordSearch

_MOST_PARTIAL_LETTERS = 16
_WALK_BYTES = 2**26


class TotalWords(NamedTuple):
    table: np.ndarray  # a row for each word
    words: list[np.ndarray]

    def spelled(self, word: np.ndarray, longest: int) -> Prefix | None:
        """A reset word of these words in the automaton's own letters, unless that has more than `longest`."""
        lengths = np.array(list(map(len, self.words)), np.int64)
        if np.bincount(word, minlength=len(lengths)) @ lengths > longest:
            return None
        end = WordAction(self.table).image(np.zeros(1, np.uint32), word)
        return Prefix([self.words[index] for index in word.tolist()], end)


def decide(search: WordSearch) -> None:
    """Take each letter after a shortest word that avoids its gaps, if it has any."""
    table, n = search.question.table, search.question.n
    everything, memory = np.arange(n, dtype=np.uint32), min(search.limits.memory, _WALK_BYTES)
    is_total = table.max(axis=1) < n
    if not is_total.any():
        return
    words = [np.array([letter], np.int32) for letter in np.flatnonzero(is_total)]
    for letter in np.flatnonzero(~is_total)[:_MOST_PARTIAL_LETTERS]:
        avoiding = Goal(n, table[letter] < n, 1, 0)
        ending, word, _ = image_search(table, everything, avoiding, search.workers.call, memory)
        if ending == FOUND:
            words.append(np.append(word, np.int32(letter)))
    rows = np.tile(everything, (len(words), 1))
    for row, word in zip(rows, words):
        for letter in word:
            row[:] = table[letter].take(row)
    with contextlib.suppress(LimitExceeded):
        if engine_answers(rows[None], 1, search.limits.memory)[0]:
            search.exists, search.total = True, TotalWords(narrow(rows), words)
