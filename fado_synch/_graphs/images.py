"""Where words take the states."""

from functools import partial

import numpy as np

from .._runtime.interpreted import interpreted, is_small
from .._runtime.jit import inlined, kernel, lean
from .._runtime.machine import signed, stopped
from .._runtime.threads import interruptible

_LONGEST_INTERVAL = 512  # letters between two searches for duplicates
_STRIDE_ROWS = 256
_STRIDE_ENTRIES = 2**21  # 8 MiB at most
_LONG_WORD = 256
_PLAIN_WORD = 2**16  # letters that numpy applies in a moment


class WordAction:
    """Applies words, and long ones several letters at a time.

    A word must be defined on the states that it is applied to. Elsewhere, missing targets are clipped.
    """

    def __init__(self, table: np.ndarray, spare_bytes: int = 8 * _STRIDE_ENTRIES) -> None:
        self._table = self._strides = table
        self._stride = 1
        self._most_entries = min(_STRIDE_ROWS * table.shape[1], _STRIDE_ENTRIES, spare_bytes // 8)
        self._marks = np.zeros(table.shape[1], np.uint8)

    def image(self, states: np.ndarray, word: np.ndarray) -> np.ndarray:
        """The image of distinct uint32 states, which may be overwritten, under a word of indices."""
        small = is_small(self._table) and len(word) <= _PLAIN_WORD
        return interpreted(self._compiled_image, small, self._plain_image)(states, word)

    def _plain_image(self, states: np.ndarray, word: np.ndarray) -> np.ndarray:
        for letter in word.tolist():
            states = self._table[letter].take(states)
        return np.array(list(dict.fromkeys(states.tolist())), np.uint32)

    def _compiled_image(self, states: np.ndarray, word: np.ndarray) -> np.ndarray:
        if len(word) >= _LONG_WORD:
            self._lengthen_strides()
        move = partial(_move_states, self._table, self._strides, self._stride, word, states, self._marks)
        count = interruptible(move, len(word) * len(states))
        return states[:count]

    def _lengthen_strides(self) -> None:
        k, n = self._table.shape
        while self._stride < 8 and self._strides.size * k <= self._most_entries:
            longer = np.empty((len(self._strides) * k, n), np.uint32)
            for letter, action in enumerate(self._table):
                for row, prefix in enumerate(self._strides):
                    longer[row * k + letter] = action.take(prefix, mode="clip")
            longer.flags.writeable = False  # the type of the table, so that the kernel compiles once
            self._strides, self._stride = longer, self._stride + 1


@inlined
def drop_duplicates(states: np.ndarray, kept: np.ndarray, marks: np.ndarray) -> int:
    """Put one of each state in `kept`, which may be `states`, and count them. `marks` is left all zero."""
    count = np.uint64(0)
    for index in range(len(states)):
        state = kept[count] = states[index]
        count += np.uint64(1) - marks[state]
        marks[state] = 1
    for index in range(count):
        marks[kept[index]] = 0
    return signed(count)


@kernel
def _move_states(
    table: np.ndarray,
    strides: np.ndarray,
    stride: int,
    word: np.ndarray,
    states: np.ndarray,
    marks: np.ndarray,
    stop: np.ndarray,
) -> int:
    """Overwrite the front of `states` with their image under `word`, and give its size.

    Row r of `strides` is the action of the `stride` letters that spell r in base k.
    """
    count, done, checked, interval = len(states), 0, 0, 1
    while done < len(word) and not stopped(stop):
        step = stride if done + stride <= len(word) else 1
        row = 0
        for position in range(done, done + step):
            row = row * len(table) + word[position]
        end = done + step
        while end < len(word) and word[end] == word[end - step]:
            end += 1
        repeats = (end - done) // step
        apply_power(strides[row] if step == stride else table[row], repeats, states[:count])
        done += repeats * step
        if done - checked >= interval or done == len(word):
            left = drop_duplicates(states[:count], states, marks)
            if 8 * left > 7 * count:
                interval = min(2 * interval, _LONGEST_INTERVAL)
            count, checked = left, done
    return count


@lean
def apply_word(table: np.ndarray, word: np.ndarray, states: np.ndarray) -> None:
    """Move the states, in place."""
    for letter in word:
        row = table[letter]
        for index in range(len(states)):
            states[index] = row[states[index]]


@inlined
def apply_power(action: np.ndarray, power: int, states: np.ndarray) -> None:
    """Move the states, in place. Slow automata need high powers, which repeated squaring cuts short."""
    if power * len(states) <= 16 * len(action):
        for _ in range(power):
            for index in range(len(states)):
                states[index] = action[states[index]]
        return
    square, spare = action.copy(), np.empty(len(action), np.uint32)
    while power:
        if power & 1:
            for index in range(len(states)):
                states[index] = square[states[index]]
        for state in range(len(square)):
            spare[state] = square[min(square[state], np.uint32(len(square) - 1))]
        square, spare, power = spare, square, power >> 1


@kernel
def counting_bound(table: np.ndarray, count: int, size: int) -> int:
    """A lower bound on the length of a word that leaves at most `size` of `count` states.

    One letter merges away no more states than it does of all, and divides their number by no more than the
    size of its largest preimage.
    """
    k, n = table.shape
    most_lost, largest = 1, 2
    for letter in range(k):
        entries, lost = np.zeros(n, np.int32), 0
        for target in table[letter]:
            if target < n:
                lost += entries[target] > 0
                entries[target] += 1
                largest = max(largest, entries[target])
        most_lost = max(most_lost, lost)
    length = 0
    while count > max(size, 1):
        count = max(count - most_lost, (count + largest - 1) // largest)
        length += 1
    return length
