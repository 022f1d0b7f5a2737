"""The reset words that the collapse spells."""

from collections.abc import Iterator

import numpy as np

from .._core.tables import narrow
from .._runtime.threads import Stop, interruptible
from .batch import kernel_view
from .collapse import SURVIVORS, TURNS, WORD, CollapseScratch, collapse, collapse_scratch
from .forward_search import PAIR_BYTES, merge_states
from .letters import single_letter, trial_words, useful_letters

_LEAST_PAIRS = 2**22


def engine_word(table: np.ndarray, max_length: int, memory_limit: int) -> np.ndarray | None:
    """A reset word of at most `max_length` letters for a checked table, or None, which proves nothing."""
    k, n = table.shape
    if n == 1 or k == 0:
        return np.empty(0, np.int32) if n == 1 else None
    return interruptible(lambda stop: _search(kernel_view(table), max_length, memory_limit, stop), 16 * n)


def _search(table: np.ndarray, max_length: int, memory_limit: int, stop: Stop) -> np.ndarray | None:
    n = table.shape[1]
    scratch = collapse_scratch(n)
    fewest, start = None, []
    for letters, base, step in _bases(table):
        if stop[0]:
            return None
        left, power, merges = collapse(letters, step, single_letter(base), scratch, n)
        if left == 0 or (fewest is not None and left >= len(fewest)):
            continue
        pieces = _pieces(base, power, merges, scratch, max_length)
        if pieces is None:
            continue
        if left == 1:
            return np.concatenate(pieces)
        fewest, start = scratch.by_place[SURVIVORS, :left].copy(), pieces
    if fewest is None:
        return None
    budget = PAIR_BYTES * max(8 * n, _LEAST_PAIRS)
    rest, left_over, _ = merge_states(narrow(table), fewest, 2, budget, memory_limit, stop)
    if len(left_over) > 1 or sum(map(len, start + rest)) > max_length:
        return None
    return np.concatenate(start + rest)


def _bases(table: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray]]:
    """The letters to use, a word to jump by, and its map. The first, which usually does, costs nothing."""
    yield table[:2], np.zeros(1, np.int32), table[0]
    table = narrow(table)
    for word, step in trial_words(table, useful_letters(table)):
        yield table, word, step


def _pieces(
    base: np.ndarray, power: int, merges: int, scratch: CollapseScratch, max_length: int
) -> list[np.ndarray] | None:
    """The word that `collapse` has applied, in pieces, or None if it is too long."""
    powers = (power + scratch.by_place[TURNS, : merges + 1].astype(np.int64)) * len(base)
    words = scratch.words.astype(np.int32)
    between = [words[word, 1 : 1 + words[word, 0]] for word in scratch.by_place[WORD, :merges].tolist()]
    if powers.sum() + sum(map(len, between)) > max_length:
        return None
    repeated = np.tile(base, powers.max() // len(base))
    pieces = [repeated[: powers[0]]]
    for word, length in zip(between, powers[1:].tolist()):
        pieces += word, repeated[:length]
    return pieces
