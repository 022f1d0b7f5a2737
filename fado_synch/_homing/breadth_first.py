"""Breadth-first search over uncertainties: exact, or a beam that keeps the least doubtful of each level."""

import math

from .bounds import HomingBounds
from .uncertainty import UNDEFINED, Uncertainty, batches

_JOB = "the search over blocks of states"
_ENTRY_BYTES = 200  # what Python needs to keep an uncertainty, beside its states
_LARGE_LEVEL = 2**13  # bytes, from which on trying suffixes pays


def breadth_first(
    bounds: HomingBounds,
    start: Uncertainty,
    longest: int,
    *,
    goal: int = 0,
    width: int | None = None,
    work: float = math.inf,
) -> list[int] | None:
    """A word of at most `longest` letters that takes the doubt down to `goal`; a shortest, without `width`.

    None if there is none, or if the `work` or the memory runs out. What that proves goes to `bounds`.
    """
    k, successors = len(bounds.question.table), bounds.successors
    is_whole = width is None and start == bounds.start  # so that no homing word escapes it
    level, seen, size, last_work = [start], {start}, 0, successors.work + work
    # For each level after the first, and each entry: k times the index of its parent, plus its letter.
    origins: list[list[int]] = []
    while level and len(origins) < longest:
        if is_whole and bounds.question.complete and len(level) > 1 and sum(map(len, level)) >= _LARGE_LEVEL:
            word = _by_suffixes(bounds, level, origins)
            if word is not None or not bounds.is_open:
                return word if bounds.is_open else None
        found: list[tuple[int, int, Uncertainty]] = []
        for first, children, doubts in successors.of(level):
            bounds.workers.check()
            if doubts.min() <= goal:
                parent, letter = divmod(first + int(doubts.argmin()), k)
                return [*_word_to(parent, origins, k), letter]
            for origin, (child, doubt) in enumerate(zip(children, doubts.tolist()), first):
                if len(origins) + 1 < longest and doubt != UNDEFINED and child not in seen:
                    seen.add(child)
                    found.append((doubt, origin, child))
                    size += len(child) + _ENTRY_BYTES
            if successors.work > last_work or not bounds.fits_memory(_JOB, size):
                return None
            bounds.show(f"length {len(origins) + 1}", " words", first + len(children), k * len(level))
        if width is not None:
            found.sort()
            while len(found) > width:
                seen.remove(dropped := found.pop()[2])
                size -= len(dropped) + _ENTRY_BYTES
        level = [child for _, _, child in found]
        origins.append([origin for _, origin, _ in found])
        if is_whole:
            bounds.rule_out(len(origins))
    # From all states, each block lies within a first one. So a word for the start would have served here.
    if len(origins) < longest and width is None and (is_whole or bounds.question.start is None):
        bounds.refute()
    return None


def _by_suffixes(
    bounds: HomingBounds, level: list[Uncertainty], origins: list[list[int]]
) -> list[int] | None:
    """A shortest homing word, if one ends a few letters after this level."""
    suffixes, found = bounds.suffixes, []
    if len(origins) + suffixes.length < bounds.lower:
        return None
    for first, batch in batches(level, 16):
        bounds.workers.check()
        bounds.successors.work += sum(map(len, batch)) // 4
        if (best := suffixes.first_homing(batch)) is not None:
            found.append((best[0], first + best[1]))
            if len(origins) + len(suffixes.words[best[0]]) == bounds.lower:
                break
    if not found:
        bounds.rule_out(len(origins) + suffixes.length)
        return None
    suffix, parent = min(found)
    word = _word_to(parent, origins, len(bounds.question.table)) + suffixes.words[suffix]
    bounds.rule_out(len(word) - 1)
    return word


def _word_to(index: int, origins: list[list[int]], k: int) -> list[int]:
    """The word that leads to an entry of the last level."""
    word = []
    for level in reversed(origins):
        index, letter = divmod(level[index], k)
        word.append(letter)
    return word[::-1]
