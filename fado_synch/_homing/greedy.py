"""The greedy method: take the letter that leaves the least doubt, or else a word that resolves some pair.

A word resolves two states if it separates them by its outputs, or merges them.
"""

from functools import partial
from itertools import combinations, islice

import numpy as np

from .._core.tables import MISSING
from .._graphs.image_search import EXHAUSTED, FOUND, FULL
from .._runtime.interpreted import interpreted
from .._words.schedule import merging_word
from .bounds import HomingBounds
from .breadth_first import breadth_first
from .machine import blocks_after
from .pair_search import BYTES_A_PAIR, resolving_word
from .uncertainty import Uncertainty, unpacked

_FEW_PAIRS = 256  # from which a search for a merging word starts
_NEAR_PAIRS = 2**16  # that it may meet before the stages for reset words have a try
_BRIEF_STEPS = 2**16  # of a search that may run as plain Python
_TESTED_PAIRS = 2000  # of a subset, for a quick proof that it has no word


def greedy_search(bounds: HomingBounds) -> None:
    """From all states it finds a word or proves that there is none. A subset can be led into a dead end."""
    uncertainty, doubt, word = bounds.start, bounds.doubt, []
    while doubt:
        bounds.show("resolving", " pairs", bounds.doubt - doubt, bounds.doubt)
        best, piece = (uncertainty, doubt), None
        for first, children, doubts in bounds.successors.of([uncertainty]):
            bounds.workers.check()
            if doubts[place := int(doubts.argmin())] < best[1]:
                best, piece = (children[place], int(doubts[place])), [first + place]
        if piece is None:
            if (piece := _longer_piece(bounds, uncertainty, doubt)) is None:
                break
            best = bounds.successors.packed(*blocks_after(bounds.machine, piece, *unpacked(uncertainty)))
        uncertainty, doubt = best
        word += piece
    else:
        bounds.offer(np.array(word, np.int32))
    bounds.greedy_work = bounds.successors.work


def refute_by_pairs(bounds: HomingBounds) -> None:
    """Look among the first pairs of the start for one that no word resolves."""
    blocks, states = unpacked(bounds.start)
    letters = np.arange(len(bounds.question.table), dtype=np.int64)
    groups = np.split(states, np.flatnonzero(np.diff(blocks)) + 1)
    for pair in islice((pair for group in groups for pair in combinations(group, 2)), _TESTED_PAIRS):
        ending = _search(bounds, np.array([pair], np.int32), letters)[0]
        if ending == EXHAUSTED:
            bounds.refute_by(pair)
        if ending != FOUND:
            return


def _longer_piece(bounds: HomingBounds, uncertainty: Uncertainty, doubt: int) -> list[int] | None:
    """A word that lowers the doubt. Letters that are defined everywhere go first, since they are safe."""
    table, complete = bounds.question[:2]
    blocks, states = unpacked(uncertainty)
    pairs = np.stack([states[:-1], states[1:]], axis=1)[blocks[:-1] == blocks[1:]]
    letters = np.arange(len(table), dtype=np.int64)
    safe = letters if complete else letters[(table != MISSING).all(axis=1)]
    ending, piece = _search(bounds, pairs, safe, by_classes=True)
    if ending != FOUND and complete:  # outputs tell no more, so each block must be merged
        ending, piece = _search(bounds, pairs[:_FEW_PAIRS], safe, _NEAR_PAIRS)
        if ending == FULL:
            word, dead_pair = merging_word(bounds, states[blocks == np.bincount(blocks).argmax()])
            if word is not None:
                return word.tolist()
            if dead_pair:
                ending, pairs = EXHAUSTED, np.array([dead_pair])
    if ending == FULL or (ending != FOUND and not complete):
        ending, piece = _search(bounds, pairs[:_FEW_PAIRS], safe)
    if ending == FOUND:
        return piece
    if not complete:
        ending, piece = _search(bounds, pairs[:_FEW_PAIRS], letters)
        if ending == FOUND and blocks_after(bounds.machine, piece, blocks, states)[1].min() != MISSING:
            return piece
        if ending != EXHAUSTED:
            return breadth_first(bounds, uncertainty, 2**62, goal=doubt - 1)
    if ending == EXHAUSTED and bounds.question.start is None:
        bounds.refute_by(pairs[0])
    return None


def _search(
    bounds: HomingBounds, pairs: np.ndarray, letters: np.ndarray, most: int = 2**62, by_classes: bool = False
) -> tuple[int, list[int]]:
    """Most searches are brief, so each has a try that needs no compiling."""
    arguments = bounds.question.table, bounds.machine.outputs, letters, pairs, by_classes
    most, brief = min(most, bounds.limits.memory // BYTES_A_PAIR), _BRIEF_STEPS // max(len(letters), 1)
    if by_classes:  # memory that is linear in the table does not count
        most = len(pairs) + bounds.question.n
    attempt = interpreted(resolving_word, len(pairs) <= brief)
    ending, word = bounds.workers.call(partial(attempt, *arguments, min(most, brief)), 0)
    if ending == FULL and most > brief:
        search = partial(resolving_word, *arguments, most)
        ending, word = bounds.workers.call(search, 50 * most * len(letters))
    if ending == FULL:
        bounds.fits_memory("the search over pairs of states", (most + 1) * BYTES_A_PAIR)
    return ending, word.tolist()
