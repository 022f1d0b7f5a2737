"""The levels of a breadth-first search over sets of states, forwards or backwards.

A large step is cut into parts for the threads. The cuts depend on the sets alone, and so does the result.
"""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ..._runtime.threads import Workers
from ..._runtime.vectors import LANES
from ..structures.inclusions import BLOCK, FIND_ONE, STRIKE_HOLDERS, inclusions, scratch_bytes
from ..structures.subset_trie import BUCKET, Trie, build_trie, split_family, trie_bytes
from .successors import Direction, sizes, successors

MAX_SETS = 2**31 - 64  # in one step, since sets are numbered in 32 bits

_STEP_BYTES = 256  # the Python objects that one step of a trail keeps
_PART = 2 * BLOCK  # sets that a thread takes at a time
_TRIES = 8  # a large family has about so many tries, or more
_NO_FLAGS, _NONE = np.zeros(0, np.bool_), np.zeros(0, np.int32)


class Level(NamedTuple):
    """The sets that a search has after `depth` letters."""

    sets: np.ndarray  # a family, which may also hold needless sets and those of earlier levels
    # A set with the tag i·k + x came by the letter x from the set i that the level before followed.
    tags: np.ndarray  # -1 for a set of an earlier level
    followed: np.ndarray  # the rows that the next step starts from
    history: np.ndarray = _NONE  # the rows that prune the next level
    trie: Trie | None = None
    depth: int = 0
    trail: Any = None  # (the tags of the sets that the level before followed, its trail)
    trail_bytes: int = 0

    @staticmethod
    def of(members: np.ndarray, n: int) -> "Level":
        """A first level, whose set i holds the states `members[i]`."""
        sets = np.zeros((len(members) + LANES, (n + 63) // 64), np.uint64)
        rows = np.arange(len(members), dtype=np.int32)
        bits = np.uint64(1) << (members & 63).astype(np.uint64)
        np.bitwise_or.at(sets, (rows[:, None], members >> 6), bits)
        return Level(sets, rows.copy(), rows, rows)

    @property
    def nbytes(self) -> int:
        trie = 0 if self.trie is None else self.trie.nodes.nbytes + self.trie.signatures.nbytes
        return self.sets.nbytes + 4 * len(self.sets) + 8 * len(self.tags) + trie + self.trail_bytes

    def letters(self, row: int, k: int) -> list[int]:
        """The letters that led to a set, the latest first."""
        letters, tags, trail = [], self.tags, self.trail
        while trail is not None:
            row, letter = divmod(int(tags[row]), k)
            letters.append(letter)
            tags, trail = trail
        return letters

    def followed_by(self, side: tuple[Any, ...], origins: list[np.ndarray]) -> "Level":
        """The level that `small_steps` has reached, given the tags of what each step followed."""
        trail, size = self.trail, self.trail_bytes + 4 * sum(map(len, origins)) + _STEP_BYTES * len(origins)
        for tags in origins:
            trail = tags, trail
        return Level._make([*side[:4], Trie(*side[4:]), self.depth + len(origins), trail, size])

    def following(self, rows: np.ndarray) -> "Level":
        """The level with only these rows to follow, and no history."""
        return Level(self.sets, self.tags, rows, _NONE, None, self.depth, self.trail, self.trail_bytes)

    def largest(self, count: int) -> "Level":
        counts = sizes(self.sets, self.followed)
        order = np.argsort((counts.max(initial=0) - counts).clip(0, 255).astype(np.uint8), kind="stable")
        return self.following(self.followed[order[:count]])

    def pool_size(self, k: int) -> int:
        """The most sets that a step makes."""
        return len(self.history) + k * len(self.followed)

    def step(self, direction: Direction, workers: Workers) -> "Level":
        """The next level, whole, behind the history."""
        k, width = direction.k, self.sets.shape[1]
        old, pool = len(self.history), self.pool_size(k)
        sets, tags = np.empty((pool + LANES, width), np.uint64), np.empty(pool, np.int32)
        if old:
            self.sets.take(self.history, 0, sets[:old], "clip")
            tags[:old] = -1

        def fill(part: tuple[int, int]) -> int:
            row = old + k * part[0]
            return successors(self.sets, self.followed, *part, direction, sets, tags, row, workers.stop)

        parts = _cut(len(self.followed), -(-_PART // k))
        ends = workers.each(fill, parts, 20 * pool * width * (1 + width // 8))
        count = ends[0]
        if len(parts) > 1:
            count = _close_gaps(sets, tags, ends, [old + k * end for _, end in parts])
        trail = self.tags[self.followed], self.trail
        trail_bytes = self.trail_bytes + trail[0].nbytes + _STEP_BYTES
        followed = np.arange(old, count, dtype=np.int32)
        return Level(sets, tags[:count], followed, _NONE, None, self.depth + 1, trail, trail_bytes)

    def indexed(self, n: int, workers: Workers) -> "Level":
        """The level with a trie, for which its rows are reordered. One with a history is `pruned` next."""
        sets, tags, stop, count = self.sets, self.tags, workers.stop, len(self.tags)
        signatures = np.empty(count + BUCKET, np.uint64)
        built = workers.each(
            lambda part: build_trie(sets, tags, *part, n, signatures, stop),
            _coherent_parts(sets, tags, workers),
            _work(count, count, sets.shape[1]),
        )
        nodes = np.concatenate([nodes for nodes, _ in built])
        trie = Trie(nodes, signatures, min([least for _, least in built]))
        return Level(sets, tags, self.followed, _NONE, trie, self.depth, self.trail, self.trail_bytes)

    def pruned(self, direction: Direction, workers: Workers, remember: bool) -> "Level":
        """An indexed level that follows no set which another one, new or of the history, makes needless."""
        sets, tags, count = self.sets, self.tags, len(self.tags)
        kept = (~self._struck(self, direction.pruning, workers)).nonzero()[0].astype(np.int32)
        followed = kept if len(self.followed) == count else kept[tags[kept] >= 0]
        return Level(sets, tags, followed, kept if remember else _NONE, self.trie, *self[-3:])

    def alone(self) -> "Level":
        """A level of just the sets that this one follows."""
        rows = np.arange(len(self.followed), dtype=np.int32)
        return Level(np.pad(self.sets[self.followed], ((0, LANES), (0, 0))), rows.copy(), rows)

    def holding(self, images: "Level", workers: Workers) -> "Level":
        """The level that follows only the sets which hold one of an indexed level."""
        return self.following(self.followed[images._struck(self, STRIKE_HOLDERS, workers)[self.followed]])

    def _struck(self, queries: "Level", task: int, workers: Workers) -> np.ndarray:
        sets, tags, trie, count = self.sets, self.tags, self.trie, len(queries.tags)
        assert trie is not None
        struck = np.zeros(count, np.bool_)
        workers.each(
            lambda part: inclusions(trie, sets, tags, queries.sets, *part, task, struck, workers.stop),
            _cut(count, _PART),
            _work(count, len(tags), sets.shape[1]),
        )
        return struck

    def meeting(self, other: "Level", workers: Workers) -> tuple[int, int] | None:
        """For an indexed level, `(i, j)` such that its new set i lies inside the other's set j, if any do."""

        trie = self.trie
        assert trie is not None

        def search(part: tuple[int, int]) -> tuple[int, int] | None:
            found = inclusions(
                trie, self.sets, self.tags, other.sets, *part, FIND_ONE, _NO_FLAGS, workers.stop
            )
            return None if found[0] < 0 else found

        count = len(other.tags)
        parts, work = _cut(count, _PART), _work(count, len(self.tags), self.sets.shape[1]) / 4
        if len(parts) == 1:
            return workers.call(lambda _: search(parts[0]), work)
        found = workers.first(search, parts, work)
        return found and found[1]

    def word_into(self, preimages: "Level", k: int, workers: Workers) -> np.ndarray | None:
        """For an indexed level of images, a word through one that lies inside one of the preimages."""
        meeting = self.meeting(preimages, workers)
        return None if meeting is None else self.word_of(meeting[0], preimages, meeting[1], k)

    def word_of(self, image: int, preimages: "Level", preimage: int, k: int) -> np.ndarray:
        return np.array(self.letters(image, k)[::-1] + preimages.letters(preimage, k), np.int32)


def step_bytes(pool: int, width: int) -> int:
    """The most that one thread allocates for a step over `pool` sets, its trie and its pruning."""
    return (pool + LANES) * (8 * width + 22) + trie_bytes(pool) + thread_bytes(pool, width) + 24 * _STEP_BYTES


def thread_bytes(pool: int, width: int) -> int:
    """What each further thread takes."""
    return scratch_bytes(pool, width) + 512 * width + 4096


def _cut(count: int, size: int) -> list[tuple[int, int]]:
    if count <= size:
        return [(0, count)]
    parts = 2 * -(-count // (2 * size))
    return list(pairwise(count * part // parts for part in range(parts + 1)))


def _close_gaps(sets: np.ndarray, tags: np.ndarray, filled: list[int], ends: list[int]) -> int:
    """Move the last sets into the rows that the parts left unfilled. Gives the number of sets."""
    gaps = np.concatenate(list(map(np.arange, filled, ends)))
    count = ends[-1] - len(gaps)
    is_last = np.ones(len(gaps), np.bool_)
    is_last[gaps[gaps >= count] - count] = False
    gaps, last = gaps[gaps < count], count + is_last.nonzero()[0]
    sets[gaps], tags[gaps] = sets[last], tags[last]
    return count


def _coherent_parts(sets: np.ndarray, tags: np.ndarray, workers: Workers) -> list[tuple[int, int]]:
    """Runs of sets that are alike, so that a query must enter few of their tries."""
    largest = max(_PART, len(tags) // _TRIES)
    done: list[tuple[int, int]] = []
    parts = [(0, len(tags))]
    for _ in range(_TRIES):
        large = [part for part in parts if part[1] - part[0] > largest]
        if not large:
            break
        done += [part for part in parts if part not in large]
        work = 10 * sum(end - first for first, end in large)
        middles = workers.each(lambda part: split_family(sets, tags, *part), large, work)
        parts = [half for (a, b), middle in zip(large, middles) for half in ((a, middle), (middle, b))]
    return sorted(done + parts, key=lambda part: part[0] - part[1])


def _work(sets: int, others: int, width: int) -> int:
    """Tries do not help with every family, so this allows for some comparing of all pairs."""
    return sets * (40 * width + min(others, 4096) * width // 64)
