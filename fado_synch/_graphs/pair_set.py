"""Unordered pairs of states as 64-bit keys, and a hash set of them."""

import numpy as np

from .._runtime.jit import lean
from .._runtime.machine import signed


@lean
def pair_key(p: int, q: int) -> int:
    """Never 0 for two different states."""
    return (signed(max(p, q)) << 32) | signed(min(p, q))


@lean
def pair_states(key: int) -> tuple[np.uint32, np.uint32]:
    return np.uint32(key), np.uint32(key >> 32)


@lean
def home_slot(slots: np.ndarray, key: int) -> int:
    """Where the search for `key` starts. `len(slots)` is a power of two."""
    mixed = np.uint64(key) * np.uint64(0x9E3779B97F4A7C15)
    mixed = (mixed ^ (mixed >> np.uint64(32))) * np.uint64(0xD6E8FEB86659FD93)
    return signed(mixed >> np.uint64(24)) & (len(slots) - 1)


@lean
def add_pair(slots: np.ndarray, key: int) -> bool:
    """Put `key` in the set, whose free slots hold 0 and never run out. True if it is new."""
    slot = home_slot(slots, key)
    while slots[slot]:
        if slots[slot] == key:
            return False
        slot = (slot + 1) & (len(slots) - 1)
    slots[slot] = key
    return True
