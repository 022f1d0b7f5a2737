"""The levels of a breadth-first search over sets of states, forwards or backwards."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .._runtime.threads import interruptible
from .inclusions import FIND_ONE, inclusions, scratch_bytes
from .subsets import pruned_successors, sizes, successors
from .trie import build_trie

MAX_SETS = 2**31 - 32  # in one step, since sets are numbered in 32 bits

_TRIE_BYTES = 25  # for each set beside its words: a node, a tag and a flag
_STEP_BYTES = 256  # the Python objects that one step of a trail keeps
_FORGET_SIZE, _FORGET_GROWTH = 2000, 1.3
_NO_FLAGS = np.zeros(0, np.bool_)


class Direction(NamedTuple):
    moves: np.ndarray  # as `successors` takes them
    k: int
    pruning: int  # the task for `inclusions` that strikes the needless sets


class Level(NamedTuple):
    """The sets that a search keeps after `depth` letters."""

    sets: np.ndarray
    history: np.ndarray  # the sets that prune the next level; `sets` is a view of its end
    depth: int = 0
    # (origins, the previous level's trail): set i came from set origins[i] // k by the letter origins[i] % k.
    trail: Any = None
    trail_bytes: int = 0

    @property
    def nbytes(self) -> int:
        return self.history.nbytes + self.trail_bytes

    def letters(self, index: int, k: int) -> list[int]:
        """The letters that led to a set, the latest first."""
        letters, trail = [], self.trail
        while trail is not None:
            origins, trail = trail
            index, letter = divmod(int(origins[index]), k)
            letters.append(letter)
        return letters

    def part(self, chosen: slice | np.ndarray) -> "Level":
        """Some of the sets of a level below the first, without a history."""
        sets, (origins, earlier) = self.sets[chosen], self.trail
        return Level(sets, sets, self.depth, (origins[chosen], earlier), self.trail_bytes)

    def largest(self, count: int) -> "Level":
        return self.part(np.argsort(-sizes(self.sets), kind="stable")[:count])

    def pruned_step(self, direction: Direction) -> "Level":
        """The next level, without the sets that another one, new or in the history, makes needless."""
        pool = self.pool_size(direction.k)
        step = partial(pruned_successors, self.sets, self.history, *direction)
        history, sets, origins = interruptible(step, _work(pool, pool, self.sets.shape[1]))
        if len(sets) > max(_FORGET_SIZE, _FORGET_GROWTH * len(self.sets)):
            # While levels grow fast, old sets prune next to nothing, yet they would double the work.
            history = sets = sets.copy()
        return self._followed_by(sets, history, origins)

    def plain_step(self, direction: Direction) -> "Level":
        """The next level, whole."""
        count, width = len(self.sets) * direction.k, self.sets.shape[1]
        sets = np.empty((count, width), np.uint64)
        step = partial(successors, self.sets, direction.moves, direction.k, sets)
        interruptible(step, _work(count, 0, width))
        return self._followed_by(sets, sets, np.arange(count, dtype=np.int32))

    def pool_size(self, k: int) -> int:
        """The number of sets that `pruned_step` compares."""
        return len(self.history) + k * len(self.sets)

    def _followed_by(self, sets: np.ndarray, history: np.ndarray, origins: np.ndarray) -> "Level":
        trail_bytes = self.trail_bytes + origins.nbytes + _STEP_BYTES
        return Level(sets, history, self.depth + 1, (origins, self.trail), trail_bytes)


class Index:
    """A trie of a forward level's sets."""

    def __init__(self, level: Level) -> None:
        count, width = level.sets.shape
        self._tags = np.arange(count, dtype=np.int32)
        build = partial(build_trie, level.sets.copy(), self._tags)
        self._nodes, self._keys = interruptible(build, _work(count, 0, width))
        self.nbytes = count * (8 * width + _TRIE_BYTES)

    def meeting(self, sets: np.ndarray) -> tuple[int, int] | None:
        """`(i, j)` such that the level's set i lies inside `sets[j]`, if there is such a pair."""
        search = partial(inclusions, self._nodes, self._keys, sets, FIND_ONE, self._tags, _NO_FLAGS)
        key, query = interruptible(search, _work(len(sets), len(self._tags), sets.shape[1]))
        return None if key < 0 else (int(self._tags[key]), query)


def step_bytes(pool: int, width: int) -> int:
    """The most that a step over `pool` sets allocates, with the `Index` of its result or a search in one."""
    return (pool + 16) * (3 * 8 * width + _TRIE_BYTES + 4) + scratch_bytes(pool, width) + 16 * _STEP_BYTES


def _work(sets: int, others: int, width: int) -> int:
    return sets * width * (64 * width + others // 16)
