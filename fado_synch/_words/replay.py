"""Applies words to sets of states."""

import numpy as np

from .._runtime.threads import interruptible
from .images import follow

_STRIDE_ROWS = 256
_STRIDE_ENTRIES = 2**21  # 8 MiB at most
_LONG_WORD = 256


class Replay:
    """Applies words, and long ones several letters at a time."""

    def __init__(self, table: np.ndarray, spare_bytes: int = 8 * _STRIDE_ENTRIES) -> None:
        self._table = self._strides = table
        self._stride = 1
        self._most_entries = min(_STRIDE_ROWS * table.shape[1], _STRIDE_ENTRIES, spare_bytes // 8)
        self._marks = np.zeros(table.shape[1], np.uint8)

    def image(self, states: np.ndarray, word: np.ndarray) -> np.ndarray:
        """The image of distinct uint32 states, which are overwritten, under a word of indices."""
        if len(word) >= _LONG_WORD:
            self._lengthen_strides()
        count = interruptible(
            lambda stop: follow(self._table, self._strides, self._stride, word, states, self._marks, stop),
            len(word) * len(states),
        )
        return states[:count]

    def _lengthen_strides(self) -> None:
        k, n = self._table.shape
        while self._stride < 8 and self._strides.size * k <= self._most_entries:
            longer = np.empty((len(self._strides) * k, n), np.uint32)
            for letter, action in enumerate(self._table):
                for row, prefix in enumerate(self._strides):
                    longer[row * k + letter] = action[prefix]
            longer.flags.writeable = False  # the type of the table, so that the kernel compiles once
            self._strides, self._stride = longer, self._stride + 1
