"""The stages for one automaton that the screen left unsettled."""

import threading
from typing import NamedTuple

import numpy as np

from .._kernels.engine.branches import Forest, forest_of, highest_state, stable_height, state_below
from .._kernels.engine.collapse import SURVIVORS, collapse, collapse_scratch
from .._kernels.engine.congruences import closure, fold, merges_within_classes
from .._kernels.engine.forward_pairs import BYTES_A_PAIR
from .._kernels.sinks import NONE, find_sinks, sink_scratch
from .._pairs import dead_pair_within, pairs_bytes, too_many_pairs
from .._tables import unsigned
from .._threads import Stop
from .letters import trial_words, useful_letters
from .survivors import merge_states

Pair = tuple[int, int]

FEW_STATES = 64  # up to here, all pairs take less time than the stages before them
_PASSES = 400  # how often the searches by words may go over the automaton, quotients included
_EARLY_FORWARD_SEARCH = 5  # after this many words
_MOST_DEPTH = 40
_TRIED = (
    "the collapse, the sink, the fold, quotients by stable pairs, splits and the forward pair search "
    "all left this automaton open; "
)


class Quotient(NamedTuple):
    """An automaton whose dead pairs are dead pairs of another, in which its state q is `members[q]`."""

    table: np.ndarray
    members: np.ndarray

    def lift(self, pair: Pair | None) -> Pair | None:
        return None if pair is None else (int(self.members[pair[0]]), int(self.members[pair[1]]))


class Settled(NamedTuple):
    dead_pair: Pair | None


class Search:
    """Finds a dead pair, or shows that there is none. Searches that share `memory_turn` share the limit."""

    def __init__(self, memory_limit: int, memory_turn: threading.Lock, stop: Stop) -> None:
        self.memory_limit = memory_limit
        self.memory_turn = memory_turn
        self.stop = stop
        self.budget = 0  # in states gone over

    def dead_pair(self, table: np.ndarray) -> Pair | None:
        """The answer for a `narrow` table. Raises `LimitExceeded` if only all pairs can tell, and do not fit."""
        sinks = sink_scratch(table.shape[1])
        start, end, other = find_sinks(table, sinks)
        if other != NONE:
            return int(sinks.order[start]), other
        # Numbered in the order of the search, a long path lies together in memory.
        sink = quotient(table, sinks.number - np.uint32(start + 1), sinks.order[start:end])
        del sinks
        _, classes = fold(sink.table)
        if len(classes) > 1:
            return sink.lift((classes[0], classes[1]))
        n = len(sink.members)
        self.budget = _PASSES * n
        if pairs_bytes(n) <= self.memory_limit:
            self.budget = min(self.budget, n * n // 8)
        settled = self._decide(sink.table, 0)
        assert settled is not None
        return sink.lift(settled.dead_pair)

    def _decide(self, table: np.ndarray, depth: int) -> Settled | None:
        """For a strongly connected automaton. Only a guessed quotient, at depth 1 or more, may stay open."""
        current = Quotient(table, np.arange(table.shape[1], dtype=np.uint32))
        while True:
            n = len(current.members)
            if n == 1:
                return Settled(None)
            few = n <= FEW_STATES and pairs_bytes(n) <= self.memory_limit
            progress = None if few else self._by_words(current.table, depth)
            if isinstance(progress, Quotient):
                current = Quotient(progress.table, current.members[progress.members])
                continue
            settled = progress or self._by_all_pairs(current.table, depth)
            return settled and Settled(current.lift(settled.dead_pair))

    def _by_words(self, table: np.ndarray, depth: int) -> Settled | Quotient | None:
        """Settle the automaton, or find a smaller one that synchronizes exactly when it does."""
        n = table.shape[1]
        scratch = collapse_scratch(n)
        cells = Cells(n)
        survivors = np.arange(n, dtype=np.uint32)
        rivals = None
        for tried, (word, step) in enumerate(trial_words(table, list(range(len(table)))), 1):
            self.budget -= n
            if self.budget < 0 or self.stop[0]:
                break
            left = collapse(table, step, int(word[0]) if len(word) == 1 else -1, scratch)[0]
            if left == 1:
                return Settled(None)
            if 0 < left < len(survivors):
                survivors = scratch.by_place[SURVIVORS, :left].copy()
            forest = forest_of(step)
            top, rival = highest_state(forest, cells.labels, cells.count)
            if rival >= 0:
                rivals = np.array([top, rival])
                settled = self._split(table, forest, top, rival, cells, depth)
                if settled:
                    return settled
                top, rival = highest_state(forest, cells.labels, cells.count)
            if rival < 0:
                state = state_below(forest, top, stable_height(forest, cells.labels, top))
                return quotient(table, *closure(table, state, int(forest.partner[state])))
            if tried == _EARLY_FORWARD_SEARCH:
                settled = self._forward(table, min(survivors, cells.smallest(), key=len), rivals, 4 * n)
                if settled:
                    return settled
        budget = 4 * n if depth else min(self.memory_limit // BYTES_A_PAIR, n * n // 16 + 4096)
        return self._forward(table, min(survivors, cells.smallest(), key=len), rivals, budget)

    def _split(
        self, table: np.ndarray, forest: Forest, top: int, rival: int, cells: "Cells", depth: int
    ) -> Settled | None:
        """Guess congruences. A quotient with a dead pair settles all; one without refines the cells."""
        n = table.shape[1]
        low = state_below(forest, top, 1)
        guesses = [(low, int(forest.partner[low])), (top, rival)]
        for p, q in guesses:
            self.budget -= n
            labels, members = closure(table, p, q)
            if len(members) == 1 or not cells.would_refine(labels):
                continue
            if not merges_within_classes(table, labels, len(members)):
                return Settled((p, q))
            if 8 * len(members) > 7 * n or depth == _MOST_DEPTH:
                if p == low != top:
                    guesses.append((top, int(forest.partner[top])))
                continue
            guess = quotient(table, labels, members)
            settled = self._decide(guess.table, depth + 1)
            if settled and settled.dead_pair:
                return Settled(guess.lift(settled.dead_pair))
            if settled:
                cells.refine(labels)
                return Settled(None) if len(cells.smallest()) == 1 else None
        return None

    def _forward(
        self, table: np.ndarray, survivors: np.ndarray, rivals: np.ndarray | None, budget: int
    ) -> Settled | None:
        """The automaton synchronizes exactly when a word merges `survivors`. `rivals` are likely dead."""
        with self.memory_turn:
            merged = merge_states(table, survivors, budget, self.memory_limit, self.stop)
            if merged.words is not None:
                return Settled(None)
            if merged.dead_pair is None and rivals is not None:
                merged = merge_states(table, rivals, budget, self.memory_limit, self.stop)
        return Settled(merged.dead_pair) if merged.dead_pair else None

    def _by_all_pairs(self, table: np.ndarray, depth: int) -> Settled | None:
        n = table.shape[1]
        fits = pairs_bytes(n) <= self.memory_limit
        if depth:
            if not fits or n * n > max(self.budget, FEW_STATES**2):
                return None
            self.budget -= n * n // 2
        elif not fits:
            raise too_many_pairs(n, self.memory_limit, _TRIED)
        with self.memory_turn:
            return Settled(dead_pair_within(table, self.stop))


class Cells:
    """The meet of the congruences whose quotients are known to synchronize.

    A set of least rank lies within one cell, and every cell holds such a set.
    """

    def __init__(self, n: int) -> None:
        self.labels = np.zeros(n, np.uint32)
        self.count = 1

    def would_refine(self, labels: np.ndarray) -> bool:
        by_cell = np.empty(self.count, np.uint32)
        by_cell[self.labels] = labels
        return not np.array_equal(by_cell[self.labels], labels)

    def refine(self, labels: np.ndarray) -> None:
        if self.count > 1:
            labels = np.unique(self.labels.astype(np.int64) << 32 | labels, return_inverse=True)[1]
        self.labels = labels.astype(np.uint32)
        self.count = int(labels.max()) + 1

    def smallest(self) -> np.ndarray:
        return np.flatnonzero(self.labels == np.bincount(self.labels).argmin())


def quotient(table: np.ndarray, labels: np.ndarray, members: np.ndarray) -> Quotient:
    """The automaton on `members`, with targets renamed by `labels`, less its identity and repeated letters."""
    renamed = labels.take(table.take(members, axis=1))
    return Quotient(unsigned(renamed[useful_letters(renamed)]), members)
