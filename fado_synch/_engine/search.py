"""The stages for one automaton that the screen left unsettled."""

import threading
from typing import NamedTuple

import numpy as np

from .._kernels.engine.branches import Forest, forest_of
from .._kernels.engine.congruences import closure, fold, merges_within_classes
from .._kernels.engine.forward_pairs import BYTES_A_PAIR
from .._kernels.engine.near_twins import near_twins
from .._kernels.sinks import NONE, find_sinks, sink_scratch
from .._pairs import dead_pair_within, pairs_bytes, too_many_pairs
from .._threads import Stop
from .clues import Clues
from .letters import trial_words
from .quotients import Pair, Quotient, quotient
from .survivors import merge_states

FEW_STATES = 64  # up to here, all pairs take less time than the stages before them
_PASSES = 400  # how often the searches by words may go over the automaton, quotients included
_EARLY_FORWARD_SEARCH = 5  # after this many words
_FEW_SURVIVORS = 64  # a forward search from these is worth a try at once
_MOST_DEPTH = 40
_TRIED = (
    "the collapse, the sink, the fold, quotients by stable pairs, splits and the forward pair search "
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
            progress = None if few else self._reduce(current.table, depth)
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
            clues.add_stable_pair(forest)
            if not _much_smaller(clues.stable_members, n):
                cells_before = clues.cells.count
                settled = self._split(clues, forest, depth)
                refined = clues.cells.count > cells_before
                if not settled and (
                    tried == _EARLY_FORWARD_SEARCH or (refined and len(clues.survivors) <= _FEW_SURVIVORS)
                ):
                    settled = self._forward(clues, 4 * n)
                if settled:
                    return settled
                if refined:
                    clues.add_stable_pair(forest)
            if _much_smaller(clues.stable_members, n):
                return quotient(table, clues.stable_labels, clues.stable_members)
        if len(clues.stable_members) < n and self.budget > 0 and not self.stop[0]:
            return quotient(table, clues.stable_labels, clues.stable_members)
        return self._forward(clues, 4 * n if depth else min(self.memory_limit // BYTES_A_PAIR, n * n // 16))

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
                return Settled(None) if len(clues.survivors) == 1 else None
        return None

    def _forward(self, clues: Clues, budget: int) -> Settled | None:
        with self.memory_turn:
            merged = merge_states(clues.table, clues.survivors, budget, self.memory_limit, self.stop)
            if merged.words is not None:
                return Settled(None)
            if merged.dead_pair is None and clues.rivals:
                merged = merge_states(
                    clues.table, np.array(clues.rivals), budget, self.memory_limit, self.stop
                )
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


def _much_smaller(members: np.ndarray, n: int) -> bool:
    """Starting afresh only on such quotients keeps the total work linear."""
    return 16 * len(members) <= 15 * n
