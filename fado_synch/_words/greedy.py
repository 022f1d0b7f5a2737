"""Eppstein's greedy algorithm: by trial while that is cheap, then with the table of pairs."""

from functools import partial

import numpy as np

from .._graphs.preimages import preimages
from .._runtime.threads import interruptible
from .bounds import Bounds
from .closest_pairs import MAX_PAIR_STATES, Pairs, closest_pair_word, merge_by_trial
from .replay import Replay

_PATIENCE = 100  # moves for each transition; a random automaton halves its states in about ten
_TELLING_LENGTH = 10**5  # a word is finished up to here even past max_length, for the bound that it gives


def greedy_search(table: np.ndarray, bounds: Bounds) -> None:
    """Offer `bounds` the greedy word of a synchronizing automaton, unless a limit is in the way."""
    k, n = table.shape
    longest = max(bounds.limits.length, _TELLING_LENGTH)
    if k == 1:
        _unary_search(table[0], bounds, longest)
        return
    patience = _PATIENCE * k * n
    bounds.show("greedy", " states", 0, n - 1)
    word, states, distance = interruptible(partial(merge_by_trial, table, patience), 4 * patience)
    # A reset word merges every pair, so it is no shorter than any pair's distance.
    bounds.rule_out(distance - 1)
    if len(states) == 1:
        bounds.show("greedy", " states", n - 1, n - 1)
        bounds.offer(word.copy())
    else:
        _merge_by_pairs(table, word, states, bounds, longest)


def _merge_by_pairs(
    table: np.ndarray, prefix: np.ndarray, states: np.ndarray, bounds: Bounds, longest: int
) -> None:
    k, n = table.shape
    cells = n * (n + 1) // 2
    size = 8 * cells + cells // 8
    if bounds.lower > longest or not bounds.affords("the greedy method's table of pairs", size):
        return
    if n > MAX_PAIR_STATES:
        bounds.obstacle = f"the greedy method's table of pairs holds at most {MAX_PAIR_STATES:,} states", None
        return
    pairs = _diagonal(table, cells)
    replay = Replay(table, bounds.limits.memory - size)
    parts, length = [prefix], len(prefix)
    while len(states) > 1:
        part = interruptible(partial(closest_pair_word, table, pairs, states), k * cells)
        if not len(part):
            raise AssertionError("a synchronizing automaton has a dead pair")
        bounds.rule_out(len(part) - 1)
        length += len(part)
        if length > longest:
            return
        parts.append(part)
        states = replay.image(states, part)
        bounds.show("greedy", " states", n - len(states), n - 1)
    bounds.offer(np.concatenate(parts))


def _diagonal(table: np.ndarray, cells: int) -> Pairs:
    """The search over pairs at its start."""
    n = table.shape[1]
    queue, parents = np.empty((cells, 2), np.uint16), np.empty(cells, np.uint32)
    queue[:n] = np.arange(n)[:, None]
    starts, sources = preimages(table)
    return Pairs(
        starts, sources, queue, parents, np.zeros(cells // 64 + 1, np.uint64), np.array([0, n], np.int64)
    )


def _unary_search(action: np.ndarray, bounds: Bounds, longest: int) -> None:
    """With one letter, the threshold is the height of its tree, which pointer doubling finds."""
    steps = (action != np.arange(len(action))).astype(np.uint32)
    while (further := steps[action]).any():
        steps, action = steps + further, action[action]
    bounds.lower = bounds.upper = int(steps.max())
    if bounds.upper <= longest:
        bounds.offer(np.zeros(bounds.upper, np.int32))
