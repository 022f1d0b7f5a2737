"""Picks one table of each class by testing whether it is the class's least.

In that table the first letter is the chosen map of the earliest class among the letters. The others, the
*rest*, stand in the order of their codes, and no renaming that keeps this first letter gives a smaller rest.
Maps with many symmetries come last among the classes, so most first letters have none to try.
"""

import numpy as np

from .._core.tables import MISSING
from .._runtime.jit import inlined, lean
from .maps import MapClasses, fingerprint, isomorphisms

_NOT_LEAST = -1


def least_tables(classes: MapClasses, firsts: np.ndarray, rests: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The least tables with one of these ascending first classes and one of the rests, and their symmetries.

    A table is given by its letters, as indices into the classes' maps followed by the maps of `rests`.
    """
    steps, others, n = rests.shape
    colours, numbers = np.empty((others + 1, n), np.uint64), np.full((3, others), -1, np.int64)
    scratch = colours[1:], colours[0], *numbers, np.empty((others, n), np.int32), np.empty(n + 1, np.int8)
    rows = np.empty((steps * len(firsts), others + 1), np.intp)
    symmetries = np.empty(len(rows), np.int64)
    count = _least_tables(tuple(classes), firsts, rests, scratch, rows, symmetries)
    return rows[:count], symmetries[:count]


@lean
def _least_tables(
    classes: MapClasses,
    firsts: np.ndarray,
    rests: np.ndarray,
    scratch: tuple,
    rows: np.ndarray,
    symmetries: np.ndarray,
) -> int:
    maps, colours, fingerprints, numbers, renamings, starts = classes
    own_colours, spare, own_classes, codes, renamed_codes, swapped, names = scratch
    steps, others, n = rests.shape
    identity, nowhere = renamings[0], renamings[:0]
    count = 0
    for step in range(steps):
        rest = rests[step]
        for letter in range(others):
            code = _code(rest[letter], identity)
            if code != codes[letter]:
                place = np.searchsorted(fingerprints, fingerprint(rest[letter], own_colours[letter], spare))
                own_classes[letter], codes[letter] = numbers[place], code
        earliest, orders, run = len(maps) - 1, 1, 0  # `orders` of the letters leave the rest as it is
        for letter in range(others):
            earliest = min(earliest, own_classes[letter])
            run = run + 1 if letter and codes[letter] == codes[letter - 1] else 1
            orders *= run

        for first in firsts:
            if first > earliest:
                break
            start, end = starts[first], starts[first + 1]
            fixing = 1
            if end > start + 1:
                matches = _matches(rest, renamings[start + 1 : end], codes, renamed_codes)
                if matches == _NOT_LEAST:
                    continue
                fixing += matches
            copies = 1  # of the first letter
            # Another letter of the same class could stand first instead.
            for letter in range(others if first == earliest else 0):
                if codes[letter] == _code(maps[first], identity):
                    copies += 1
                elif own_classes[letter] == first and not (letter and codes[letter] == codes[letter - 1]):
                    f, own = rest[letter], own_colours[letter]
                    isomorphisms(f, own, maps[first], colours[first], names, nowhere, True)
                    for other in range(others):
                        f = maps[first] if other == letter else rest[other]
                        for state in range(n):
                            swapped[other, names[state]] = names[f[state]]
                    matches = _matches(swapped, renamings[start:end], codes, renamed_codes)
                    if matches == _NOT_LEAST:
                        break
                    fixing += matches
            else:
                rows[count, 0], symmetries[count] = first, fixing * orders * copies
                for letter in range(others):
                    rows[count, letter + 1] = len(maps) + step * others + letter
                count += 1
    return count


@lean
def _matches(rest: np.ndarray, renamings: np.ndarray, codes: np.ndarray, renamed_codes: np.ndarray) -> int:
    """How many of the renamings give `rest` these sorted codes, or _NOT_LEAST if one gives smaller ones."""
    count = 0
    for index in range(len(renamings)):
        for letter in range(len(rest)):
            code, place = _code(rest[letter], renamings[index]), letter
            while place and renamed_codes[place - 1] > code:
                renamed_codes[place] = renamed_codes[place - 1]
                place -= 1
            renamed_codes[place] = code
        for letter in range(len(rest)):
            if renamed_codes[letter] < codes[letter]:
                return _NOT_LEAST
            if renamed_codes[letter] > codes[letter]:
                break
        else:
            count += 1
    return count


@inlined
def _code(f: np.ndarray, names: np.ndarray) -> int:
    """The renamed map as a number: four bits for each state's target, state 0 lowest."""
    code = 0
    for state in range(len(f)):
        code |= (names[f[state]] - MISSING) << (4 * names[state])
    return code


@lean
def fill_following(rests: np.ndarray, lowest: int) -> None:
    """Fill `rests` with the sorted lists of maps that follow `rests[0]`."""
    steps, others, n = rests.shape
    for step in range(1, steps):
        before, rest, changed, carry = rests[step - 1], rests[step], others, True
        while carry:
            changed -= 1
            for state in range(n):
                target = before[changed, state] + carry
                carry = target == n
                rest[changed, state] = lowest if carry else target
        for letter in range(others):
            for state in range(n):
                rest[letter, state] = before[letter, state] if letter < changed else rest[changed, state]
