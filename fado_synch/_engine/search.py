"""The stages for one automaton that the screen left unsettled."""

import math
import threading
from typing import NamedTuple

import numpy as np

from .._graphs.pairs import dead_pair_within, pairs_bytes, too_many_pairs
from .._graphs.sinks import NONE, find_sinks, sink_scratch
from .._runtime.threads import Stop
from .branches import Forest, forest_of
from .clues import Clues
from .congruences import closure, fold, merges_within_classes
from .forward_pairs import BYTES_A_PAIR
from .letters import travelling_letter, trial_words
from .locality import order_along
from .near_twins import near_twins
from .quotients import Pair, Quotient, quotient
from .survivors import merge_states, shrink_by_images

_FEW_STATES = 64  # up to here, all pairs take less time than the stages before them
_FITS_THE_CACHE = 2**17  # states
_PASSES = 400  # how often the searches by words may go over the automaton, quotients included
_EARLY_FORWARD_SEARCH = 5  # after this many words
_FIRST_LEAPS = 3  # after this many words
_MOST_ROUNDS = 16  # of leaps at a time
_FEW_SURVIVORS = 64  # a forward search from these is worth a try at once
_SAMPLE = 12  # of the survivors, when they are too many to merge
_MOST_DEPTH = 40
_TRIED = (
    "the collapse, the sink, the fold, quotients by stable pairs, splits, leaps and the forward searches "
    "all left this automaton open; "
)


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
        """The answer for a `narrow` table. Raises `LimitExceeded` if it takes more pairs than fit."""
        letter = travelling_letter(table) if table.shape[1] > _FITS_THE_CACHE else None
        if letter is None:
            return self._from_the_sink(table)
        ordered = quotient(table, *order_along(letter))
        return ordered.lift(self._from_the_sink(ordered.table))

    def _from_the_sink(self, table: np.ndarray) -> Pair | None:
        sinks = sink_scratch(table.shape[1])
        start, end, other = find_sinks(table, sinks)
        if other != NONE:
            return int(sinks.order[start]), other
        # The order of the search keeps neighbours together in memory.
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
            progress = (
                None if all_pairs_come_first(n, self.memory_limit) else self._reduce(current.table, depth)
            )
            if isinstance(progress, Quotient):
                current = Quotient(progress.table, current.members[progress.members])
                continue
            settled = progress or self._by_all_pairs(current.table, depth)
            return settled and Settled(current.lift(settled.dead_pair))

    def _reduce(self, table: np.ndarray, depth: int) -> Settled | Quotient | None:
        """Settle the automaton, or find a smaller one that synchronizes exactly when it does."""
        n = table.shape[1]
        labels, members = near_twins(table)
        if _much_smaller(members, n):
            return quotient(table, labels, members)
        clues = Clues(table)
        for tried, (word, step) in enumerate(trial_words(table, list(range(len(table)))), 1):
            self.budget -= n
            if self.budget < 0 or self.stop[0]:
                break
            if clues.collapse_by(word, step):
                return Settled(None)
            forest = forest_of(step)
            clues.add_cycle_states(forest)
            clues.add_stable_pair(forest)
            if not _much_smaller(clues.stable_members, n):
                settled = self._split(clues, forest, depth)
                if not settled and tried >= _FIRST_LEAPS:
                    settled = self._by_leaps(clues, min(2 << (tried - _FIRST_LEAPS), _MOST_ROUNDS))
                if not settled and tried == _EARLY_FORWARD_SEARCH and 16 * len(clues.survivors) <= n:
                    settled = self._by_images(clues, 8) or self._by_pairs_if_few(clues, 4 * math.isqrt(n))
                if settled:
                    return settled
            if _much_smaller(clues.stable_members, n):
                return quotient(table, clues.stable_labels, clues.stable_members)
        if len(clues.stable_members) < n and self.budget > 0 and not self.stop[0]:
            return quotient(table, clues.stable_labels, clues.stable_members)
        return self._by_images(clues, 8 if depth else 64) or self._by_many_pairs(clues, depth)

    def _split(self, clues: Clues, forest: Forest, depth: int) -> Settled | None:
        """Guess congruences. A quotient with a dead pair settles all; one without refines the cells."""
        table, n = clues.table, clues.table.shape[1]
        for pair in clues.guesses(forest):
            self.budget -= n
            labels, members = closure(table, np.array([pair]))
            if len(members) == 1 or not clues.cells.would_refine(labels):
                continue
            if not merges_within_classes(table, labels, len(members)):
                return Settled(pair)
            if not _much_smaller(members, n) or depth == _MOST_DEPTH:
                continue
            guess = quotient(table, labels, members)
            settled = self._decide(guess.table, depth + 1)
            if settled and settled.dead_pair:
                return Settled(guess.lift(settled.dead_pair))
            if settled:
                clues.add_synchronizing_quotient(labels)
                clues.add_stable_pair(forest)
                return self._by_pairs_if_few(clues, _FEW_SURVIVORS)
        return None

    def _by_leaps(self, clues: Clues, rounds: int) -> Settled | None:
        """Leap for these rounds, and again for as long as that halves the survivors."""
        while self.budget > 0 and not self.stop[0]:
            self.budget -= rounds * clues.table.shape[1] // 4
            before = len(clues.survivors)
            clues.survivors = clues.leaps.shrink(clues.survivors, rounds)
            if len(clues.survivors) == 1:
                return Settled(None)
            if 2 * len(clues.survivors) > before:
                break
        return None

    def _by_images(self, clues: Clues, passes: int) -> Settled | None:
        clues.survivors, least = shrink_by_images(clues.table, clues.survivors, passes * clues.table.size)
        if len(clues.survivors) == 1:
            return Settled(None)
        return Settled((int(clues.survivors[0]), int(clues.survivors[1]))) if least else None

    def _by_pairs_if_few(self, clues: Clues, few: int) -> Settled | None:
        if len(clues.survivors) > few:
            return None
        return self._forward(clues.table, clues.survivors, 4 * clues.table.shape[1])

    def _by_many_pairs(self, clues: Clues, depth: int) -> Settled | None:
        n = clues.table.shape[1]
        budget = 4 * n if depth else min(self.memory_limit // BYTES_A_PAIR, n * n // 16)
        settled = self._forward(clues.table, clues.survivors, budget)
        if settled or len(clues.survivors) <= _SAMPLE:
            return settled
        sample = np.random.default_rng(n).choice(clues.survivors, _SAMPLE, replace=False)
        settled = self._forward(clues.table, sample, budget // 4)
        return settled if settled and settled.dead_pair else None  # that a sample merges proves nothing

    def _forward(self, table: np.ndarray, states: np.ndarray, budget: int) -> Settled | None:
        """Whether these states merge, if a forward search over `budget` pairs can tell."""
        with self.memory_turn:
            merged = merge_states(table, states, budget, self.memory_limit, self.stop)
        return Settled(merged.dead_pair) if merged.dead_pair or merged.words is not None else None

    def _by_all_pairs(self, table: np.ndarray, depth: int) -> Settled | None:
        n = table.shape[1]
        fits = pairs_bytes(n) <= self.memory_limit
        if depth:
            if not fits or n * n > max(self.budget, _FEW_STATES**2):
                return None
            self.budget -= n * n // 2
        elif not fits:
            raise too_many_pairs(n, self.memory_limit, _TRIED)
        with self.memory_turn:
            return Settled(dead_pair_within(table, self.stop))


def all_pairs_come_first(n: int, memory_limit: int) -> bool:
    return n <= _FEW_STATES and pairs_bytes(n) <= memory_limit


def _much_smaller(members: np.ndarray, n: int) -> bool:
    """Starting afresh only on such quotients keeps the total work linear."""
    return 16 * len(members) <= 15 * n
