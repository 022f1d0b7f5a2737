"""Beam search: follow only the best sets of each level, the largest preimages or smallest images."""

import math
from functools import partial

import numpy as np

from ..._graphs.images import WordAction
from ..bounds import Bounds
from ..question import Question
from .beam_step import beam_step, pitch_of, step_bytes

DEFAULT_WIDTH = 1024
MAX_WIDTH = 2**30
_DEEPEST = 2**16
_OPENING = 16  # one letter in so many of a careful word


def beam_depth(bounds: Bounds) -> int:
    """A beam can wander for ever. With no word in hand, it goes far past a random automaton's threshold."""
    deepest = _DEEPEST if bounds.word is not None else 64 + 8 * math.isqrt(bounds.question.n)
    return min(deepest, bounds.longest_wanted)


def beam_search(bounds: Bounds, width: int) -> bool:
    """Offer `bounds` a shorter word if a beam finds one. False if memory ran out first."""
    question = bounds.question
    # Preimages guide better, but they know nothing of a subset, and only a few of the goals of a size.
    knows_all = question.start is None and (question.size == 1 or question.within is not None)
    word = bounds.word
    fits = all(_one_way(bounds, width, forwards) for forwards in (False, True)[: 2 - knows_all])
    if question.complete or word is None or bounds.word is not word or len(word) < _OPENING:
        return fits
    # Preimages can grow to nearly all states and stay undefined at the rest, which a careful opening leaves.
    is_partial = question.table.max(axis=1) >= question.n
    opening = word[: max(len(word) // _OPENING, 1 + int(is_partial[word[:-1]].argmax()))]
    left = WordAction(question.table, 0).image(question.states, opening)
    rest = Bounds.within(bounds, question.starting_at(left))
    rest.offer(word[len(opening) :])
    _one_way(rest, width, False)
    if rest.word is not None:
        bounds.offer(np.concatenate([opening, rest.word]))
    return fits


def _one_way(bounds: Bounds, width: int, forwards: bool) -> bool:
    question = bounds.question
    k, n = question.table.shape
    deepest = beam_depth(bounds)
    if bounds.exists is False or bounds.lower > deepest:
        return True
    moves = np.minimum(question.table, n)
    if forwards:
        watched = np.zeros(0, np.uint32) if question.within is None else np.flatnonzero(~question.within)
        seeds = question.states[None]
    else:
        watched, seeds = question.states, _goals(question, width)
    watched, count, held = watched.astype(np.uint32), len(seeds), 0
    if not bounds.fits_memory("the beam", step_bytes(count, width, k, n)):
        return False
    columns = np.zeros((-(-count // 64), pitch_of(n)), np.uint64)
    numbers = np.arange(count)[:, None]
    np.bitwise_or.at(columns, (numbers >> 6, seeds), np.uint64(1) << (numbers & 63).astype(np.uint64))

    trail: list[np.ndarray] = []
    while count and len(trail) < deepest:
        if not bounds.fits_memory("the beam", held + step_bytes(count, width, k, n)):
            return False
        bounds.show("beam", " letters", len(trail), bounds.upper)
        step = partial(beam_step, columns, moves, forwards, watched, question.size, width)
        columns, origins, move = bounds.workers.call(step, k * count * (10 + n // 64))
        if move >= 0:
            letters = [move % k]
            for origins in reversed(trail):
                move = origins[move // k]
                letters.append(move % k)
            bounds.offer(np.array(letters[::-1] if forwards else letters, np.int32))
            break
        trail.append(origins)
        count, held = len(origins), held + origins.nbytes + 256
    return True


def _goals(question: Question, count: int) -> np.ndarray:
    """Up to `count` sets to go backwards from, as rows of states: those that most states lead to."""
    if question.within is not None:
        return np.flatnonzero(question.within)[None]
    n = question.n
    sink = question.sink() if question.resets_all else None
    states = np.arange(n) if sink is None else sink
    entries = np.bincount(np.minimum(question.table, n).ravel(), minlength=n)
    ranked = states[np.argsort(-entries[states], kind="stable")]
    windows = np.lib.stride_tricks.sliding_window_view(ranked, question.size)
    return windows[: min(count, 1 + 4 * n // question.size)]
