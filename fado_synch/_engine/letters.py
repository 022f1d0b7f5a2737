"""Which letters and words the engine looks at."""

import random
import zlib
from collections.abc import Iterator

import numpy as np

from .._kernels.engine.forward_pairs import apply_word
from .._tables import unsigned

_SINGLE_LETTERS = 2
_WORD_LENGTHS = (2, 2, 3, 3, 4, 5, 5, 6, 7, 8, 9, 11, 13, 16, 19, 23, 27, 32, 40, 48)
WORD_COUNT = _SINGLE_LETTERS + len(_WORD_LENGTHS)


def useful_letters(table: np.ndarray) -> list[int]:
    """The letters that are neither the identity nor a repeat."""
    identity = np.arange(table.shape[1], dtype=table.dtype)
    rows_by_checksum = {zlib.crc32(identity.data): [identity]}
    useful = []
    for letter, row in enumerate(table):
        alike = rows_by_checksum.setdefault(zlib.crc32(row.data), [])
        if not any(np.array_equal(row, other) for other in alike):
            alike.append(row)
            useful.append(letter)
    return useful


def trial_words(table: np.ndarray, letters: list[int]) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Some words over `letters` that are no permutations, short ones first, each with its map."""
    ranks = {letter: _rank(table[letter]) for letter in letters}
    merging = sorted((letter for letter in letters if ranks[letter] < table.shape[1]), key=ranks.__getitem__)
    if not merging:
        return
    for letter in merging[:_SINGLE_LETTERS]:
        yield np.array([letter], np.int32), table[letter]
    if len(letters) == 1:
        return
    rng = random.Random(table.shape[1])
    seen = set()
    for length in _WORD_LENGTHS:
        for _ in range(8):
            spelled = (rng.choice(merging), *rng.choices(letters, k=length - 1))
            if len(set(spelled)) > 1 and spelled not in seen:
                seen.add(spelled)
                word = np.array(spelled, np.int32)
                step = table[word[0]].astype(np.uint32)
                apply_word(table, word[1:], step)
                yield word, unsigned(step)
                break


def _rank(row: np.ndarray) -> int:
    reached = np.zeros(len(row), np.bool_)
    reached[row] = True
    return int(np.count_nonzero(reached))
