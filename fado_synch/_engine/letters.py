"""Which letters and words the engine looks at."""

import random
import zlib
from collections.abc import Iterator

import numpy as np

from .._core.tables import unsigned
from .._graphs.images import apply_power, apply_word

_SINGLE_LETTERS, _BACKWARD_TURN = 2, 8
# Short words are cheap, but long ones are likelier to have a unique tallest branch.
_WORD_LENGTHS = (2, 2, 3, 4, 5, 6, 8, 10, 12, 14, 16, 19, 22, 25, 28, 32, 36, 40, 45, 50, 56, 64, 72, 80)


def useful_letters(table: np.ndarray) -> list[int]:
    """The letters that are neither the identity nor a repeat."""
    identity = np.arange(table.shape[1], dtype=table.dtype)
    rows_by_checksum = {zlib.crc32(identity.data): [identity]}
    useful = []
    for letter, row in enumerate(table):
        alike = rows_by_checksum.setdefault(zlib.crc32(row.data), [])
        if not any(row.tobytes() == other.tobytes() for other in alike):
            alike.append(row)
            useful.append(letter)
    return useful


def trial_words(table: np.ndarray, letters: list[int]) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Some words over `letters` that are no permutations, short ones first, each with its map."""
    n = table.shape[1]
    ranks = {letter: map_rank(table[letter]) for letter in letters}
    merging = sorted((letter for letter in letters if ranks[letter] < n), key=ranks.__getitem__)
    if not merging:
        return
    for letter in merging[:_SINGLE_LETTERS]:
        yield np.array([letter], np.int32), table[letter]
    if len(letters) == 1:
        return
    rng = random.Random(n)
    seen = set()
    for turn, length in enumerate(_WORD_LENGTHS):
        first = rng.choice(merging)
        if turn % 3 == 2:  # a long run of one letter, which no random word has
            other = rng.choice([letter for letter in letters if letter != first])
            against = [n - 1] * (turn == _BACKWARD_TURN)  # if that letter is one cycle, a step against it
            for times in (rng.randint(1, min(n, 4**turn)), *against):
                apply_power(table[other], times, step := table[first].astype(np.uint32))
                yield np.array([first, other], np.int32).repeat([1, times]), unsigned(step)
            continue
        for _ in range(8):
            spelled = (first, *rng.choices(letters, k=length - 1))
            if len(set(spelled)) > 1 and spelled not in seen:
                seen.add(spelled)
                word = np.array(spelled, np.int32)
                step = table[first].astype(np.uint32)
                apply_word(table, word[1:], step)
                yield word, unsigned(step)
                break


def single_letter(word: np.ndarray) -> int:
    """The letter of a one-letter word, or -1: the `base` that the collapse takes."""
    return int(word[0]) if len(word) == 1 else -1


def long_path_letter(table: np.ndarray) -> np.ndarray | None:
    """One of the first letters that has long paths: it merges few states and fixes few."""
    n = table.shape[1]
    for row in table[:4]:
        if map_rank(row) - np.count_nonzero(row == np.arange(n, dtype=row.dtype)) > 0.9 * n:
            return row
    return None


def map_rank(row: np.ndarray) -> int:
    return int(np.count_nonzero(membership(row, len(row))))


def membership(states: np.ndarray, n: int) -> np.ndarray:
    """Which of the n states are among `states`."""
    flags = np.zeros(n, np.bool_)
    flags[states] = True
    return flags
