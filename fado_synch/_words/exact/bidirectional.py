"""A shortest word, by bidirectional search over sets of states.

Forwards go the images of the start; backwards go the preimages of the goals. The word uv answers exactly when
the image under u lies inside a preimage under v. So an image is needless if it holds another of no greater
depth, and a preimage if another holds it. The two deepest levels alone are compared: had a set of an earlier
level served, a shorter word would have been found. If either side runs out of sets, there is no word.

Pruning pays only through the levels that follow it. A beam therefore looks for a good word early on, and the
last lengths below that word are ruled out depth first, without storing them.

[1] A. Kisielewicz, J. Kowalski and M. Szykuła, "Computing the shortest reset words of synchronizing
    automata", Journal of Combinatorial Optimization 29 (2015).
"""

import math
from functools import partial
from itertools import combinations

import numpy as np

from ..._runtime.threads import Workers
from ..._runtime.vectors import LANES
from ..bounds import Bounds
from ..question import Question
from ..structures.inclusions import STRIKE_SUBSETS, STRIKE_SUPERSETS
from .depth_first import search_depth_first
from .levels import MAX_SETS, Level, step_bytes, thread_bytes
from .small_levels import small_steps
from .successors import STRIDE, Direction, fill_moves, retire_states, sizes

_MOST_GOALS = 2**15  # sets of a size; with more, the search goes forwards only
_LARGE = 1000  # sets in a level, from which on the beam and the depth-first finish pay
_SMALL_POOL, _SMALL_STEPS = 4000, 1024  # for one call of `small_steps`
_SMALL_WORK = 10**6  # and its pool times the square of the words in a set, so that the call is brief
_FORGET_SIZE, _FORGET_GROWTH = 2000, 1.3
_BEAM_SCALE, _BEAM_DEPTH = 3, 48
_BEAM_FROM, _BEAM_INTERVAL = 1000, 4

# What things cost, against trying one preimage on the forward level.
_FORWARD_COST, _PRUNING_COST = 3, 3
_LEAST_STRUCK = 0.02  # a level that lost no set says little about the next
_FORWARD_BIAS = 2  # images are cheaper than preimages

PATIENCE = 1000  # short of memory, the finish may try so many times the sets that the search has made


def bidirectional_search(bounds: Bounds, exact: bool = True, most_sets: int = 2**62) -> None:
    """Close the gap between the `bounds`, or just find a word or refute, unless a limit is in the way."""
    job = "the search for a shortest word" if exact else "the search over sets of states"
    if bounds.is_open and (search := _new_search(bounds, job)):
        search.run(exact, most_sets)


def _new_search(bounds: Bounds, job: str) -> "_Search | None":
    question = bounds.question
    k, n = question.table.shape
    width = (n + 63) // 64
    pitch = -(-k * width // STRIDE) * STRIDE
    fixed_bytes = 8 * (2 * n + 3) * pitch + 32 * n
    goals = _goals(question)
    first_bytes = (8 * width + 16 + 24 * question.size * (question.within is None)) * (len(goals) + LANES)
    fits = bounds.fits_memory(job, fixed_bytes + first_bytes + step_bytes(k, width))
    return _Search(bounds, job, goals, pitch, fixed_bytes) if fits else None


def preimages_on_shortest_words(bounds: Bounds, length: int) -> list[list[int]] | None:
    """For each number of letters left, preimages that hold all the images on shortest words.

    Past the depth at which the two sides meet, only those that hold an image are followed. None at a limit.
    """
    if (search := _new_search(bounds, "the search for all shortest words")) is None:
        return None
    search.retiring, workers = False, bounds.workers
    images, preimages = [search.forward.level.alone()], [search.backward.level.alone()]
    while len(images) + len(preimages) - 2 < length:
        bounds.show("all words", " letters", len(images) + len(preimages) - 2, length)
        if (side := next(filter(search._step, search._sides(False)), None)) is None:
            return None
        (levels := images if side is search.forward else preimages).append(side.level.alone())
        size = 5 * levels[-1].sets.nbytes + 48 * len(side)
        search.fixed_bytes += size if levels is preimages else size // 5
    for level in reversed(images[1:]):
        preimages[-1] = preimages[-1].holding(level.indexed(search.n, workers), workers).alone()
        step = preimages[-1].step(search.backward.direction, workers).indexed(search.n, workers)
        preimages.append(step.pruned(search.backward.direction, workers, False).alone())
    sets = (level.sets[:-LANES].astype("<u8") for level in preimages[:-1])
    return [[int.from_bytes(row, "little") for row in rows] for rows in sets]


def search_after(bounds: Bounds, parts: list[np.ndarray], states: np.ndarray) -> None:
    """Look for any word. From all states it may start with the `parts`, which leave `states`."""
    if bounds.question.start is not None or not parts:
        return bidirectional_search(bounds, exact=False)
    bidirectional_search(rest := Bounds.within(bounds, bounds.question.starting_at(states)), exact=False)
    bounds.limit_met = rest.limit_met or bounds.limit_met
    bounds.rule_out(rest.lower - 1)
    if rest.word is not None:
        bounds.offer(np.concatenate([*parts, rest.word]))
    elif rest.exists is False:
        bounds.refute()


def _goals(question: Question) -> np.ndarray:
    """The largest sets that meet the goal, as rows of states; none if they are too many."""
    if question.within is not None:
        return np.flatnonzero(question.within)[None]
    sink = question.sink() if question.resets_all else None
    if question.size == 1:
        return (np.arange(question.n) if sink is None else sink.astype(np.int64))[:, None]
    goals = math.comb(question.n, min(question.size, question.n - question.size, 16))
    if goals * question.size > 4 * _MOST_GOALS:
        return np.zeros((0, 1), np.int64)
    return np.array(list(combinations(range(question.n), question.size)), np.int64)


class _Side:
    """The deepest level in one direction, and the share of its sets that pruning has last struck."""

    def __init__(self, level: Level, direction: Direction) -> None:
        self.level, self.direction, self.struck = level, direction, 1.0

    def __len__(self) -> int:
        return len(self.level.followed)

    @property
    def pool(self) -> int:
        return self.level.pool_size(self.direction.k)


class _Search:
    def __init__(self, bounds: Bounds, job: str, goals: np.ndarray, pitch: int, fixed_bytes: int) -> None:
        question = bounds.question
        self.bounds, self.job, self.fixed_bytes, self.table = bounds, job, fixed_bytes, question.table
        self.k, self.n = k, n = question.table.shape
        self.width, self.has_goals, self.made = (n + 63) // 64, len(goals) > 0, 0
        words = np.zeros(2 * n * pitch + LANES, np.uint64)
        images, preimages = words[-words.ctypes.data // 8 % LANES :][: 2 * n * pitch].reshape(2, n, pitch)
        # Only the states in some image of the forward depth can matter in a preimage.
        self.alive, self.entries, self.retiring = np.ones(n, np.bool_), np.zeros(n, np.int64), True
        fill_moves(self.table, images, preimages, self.entries)
        # An image inside a preimage that is no larger than the goals would have met the goal itself.
        least = question.size + 1 if question.within is None else 1
        start = Level.of(question.states[None].astype(np.int64), n).indexed(n, bounds.workers)
        start = start._replace(history=start.followed)
        self.forward = _Side(start, Direction(images, k, 1, n - 1, STRIKE_SUPERSETS))
        self.backward = _Side(Level.of(goals, n), Direction(preimages, k, least, n, STRIKE_SUBSETS))

    def run(self, exact: bool, most_sets: int) -> None:
        bounds, beam_at = self.bounds, _BEAM_FROM
        while bounds.is_open and (exact or bounds.word is None):
            if self.made + min(side.pool for side in self._sides(False)) > most_sets:
                break
            self._show()
            larger = max(len(self.backward), len(self.forward) // _FORWARD_BIAS)
            size = larger if self.backward.level.depth else 0
            if size >= beam_at:
                beam_at = _BEAM_INTERVAL * size
                self._beam(int(_BEAM_SCALE * math.sqrt(size)) + 1)
            elif size >= _LARGE and self._finish_is_cheaper() and self._finish():
                break
            elif size < _LARGE and self._small_steps():
                continue
            elif not any(map(self._step, self._sides(size >= _LARGE))):
                if self._finish_has_hope():
                    self._finish()
                break
        self._show()

    def _show(self) -> None:
        self.bounds.show("lower bound / upper bound", " letters", self.bounds.lower, self.bounds.upper)

    def _sides(self, large: bool) -> list[_Side]:
        """The side to deepen, and the one to deepen if memory does not allow that."""
        if not self.has_goals:
            return [self.forward]
        forwards = len(self.forward) <= _FORWARD_BIAS * len(self.backward)
        if forwards or (large and not self._pruning_pays(self.backward)):
            return [self.forward, self.backward]
        return [self.backward, self.forward]

    def _log_words_left(self, growth: float) -> float:
        """The logarithm of the number of sets that a finish would try, if each level grows by this much."""
        left = self._letters_left(self.backward.level)
        return math.log(len(self.backward) or 1) + left * math.log(max(growth, 1.5))

    def _finish_is_cheaper(self) -> bool:
        return self._log_words_left(self.k) <= math.log(_FORWARD_COST * self.forward.pool + 1)

    def _pruning_pays(self, side: _Side) -> bool:
        """Unpruned, both sides would grow to their geometric mean, of which pruning saves its share."""
        final = (self._log_words_left(self.k) + math.log(len(self.forward) or 1)) / 2
        return max(side.struck, _LEAST_STRUCK) * math.exp(min(final, 99)) > _PRUNING_COST / 2 * side.pool

    def _finish_has_hope(self) -> bool:
        """Blocks are pruned less than whole levels are."""
        growth = self.k * (1 - self.backward.struck / 2)
        hope = self._log_words_left(growth) <= math.log(PATIENCE * self.made + 1)
        return hope and self.has_goals and self.backward.level.depth > 0

    def _small_steps(self) -> bool:
        """Take many steps at once while they are small and memory is ample. False if there was none."""
        bounds, forward, backward = self.bounds, self.forward, self.backward
        most = min(_SMALL_POOL, _SMALL_WORK // self.width**2)
        needed = self._held_bytes() + 3 * step_bytes(most, self.width) + 400 * _SMALL_STEPS + 64 * most
        if not self.has_goals or needed > bounds.limits.memory or min(forward.pool, backward.pool) > most:
            return False
        trail = np.empty(8 * most, np.int32)
        steps = np.empty(min(self._letters_left(backward.level), _SMALL_STEPS), np.int64)
        directions = forward.direction, backward.direction
        trie = forward.level.trie or ()  # only the forward one is read
        sides = (*forward.level[:4], *trie), (*backward.level[:4], *trie)
        take = partial(small_steps, self.table, self.entries, self.alive, *directions, _FORWARD_BIAS, most)
        work = len(steps) * most * (50 + 10 * self.width**2)
        *reached, done, key, query = bounds.workers.call(partial(take, *sides, trail, steps), work)
        if not done:
            return False
        origins: tuple[list[np.ndarray], ...] = [], []
        trail, first = trail[: abs(steps[done - 1])].copy(), 0
        for end in steps[:done].tolist():
            origins[end < 0].append(trail[first : (first := abs(end))])
        for side, arrays, tags in zip((forward, backward), reached, origins):
            if tags:
                side.level = side.level.followed_by(arrays, tags)
                side.struck = 1 - len(side) / (self.k * len(tags[-1]))
        self.made += self.k * len(trail)
        bounds.rule_out(forward.level.depth + backward.level.depth - 1)
        self._conclude(forward.level.word_of(key, backward.level, query, self.k) if key >= 0 else None)
        return True

    def _step(self, side: _Side) -> bool:
        """Deepen a side by one letter, if memory allows."""
        bounds, before, pool = self.bounds, len(side), side.pool
        if pool > MAX_SETS:
            bounds.limit_met = f"{self.job} holds at most {MAX_SETS:,} sets in a level", None
            return False
        if not bounds.fits_memory(self.job, self._held_bytes() + step_bytes(pool, self.width)):
            return False
        workers = self._affordable_workers(step_bytes(pool, self.width), thread_bytes(pool, self.width))
        prune = side is self.backward or len(side.level.history) or self._pruning_pays(side)
        side.level = side.level.step(side.direction, workers)
        side.level = side.level.indexed(self.n, workers)
        self.made += pool
        if prune:
            side.level = side.level.pruned(side.direction, workers, True)
            side.struck = 1 - len(side) / (self.k * before)
            # While levels grow fast, old sets prune next to nothing. But a proof of no word needs them.
            if bounds.exists and len(side) > max(_FORGET_SIZE, _FORGET_GROWTH * before):
                side.level = side.level._replace(history=side.level.history[:0].copy())
        if side is self.backward:
            side.level = side.level._replace(trie=None)
        elif self.retiring:
            self.retiring = retire_states(self.table, self.entries, self.alive, self.backward.direction.moves)
        forward, backward = self.forward.level, self.backward.level
        word = forward.word_into(backward, self.k, workers) if self.has_goals else self._word_forwards()
        self._conclude(word)
        return True

    def _conclude(self, word: np.ndarray | None) -> None:
        """What follows once the deepest levels have been compared."""
        if word is not None:
            self.bounds.offer(word)
        elif not len(self.forward) or (self.has_goals and not len(self.backward)):
            self.bounds.refute()
        else:
            self.bounds.rule_out(self.forward.level.depth + self.backward.level.depth)

    def _beam(self, count: int) -> None:
        """Look for a shorter word by following only the `count` largest preimages of each level."""
        level, direction = self.backward.level, self.backward.direction
        workers = self.bounds.workers.at_most(1)
        needed = 2 * step_bytes(self.k * count, self.width) + 24 * len(self.backward)
        if self._held_bytes() + needed + _BEAM_DEPTH * (4 * count + 256) > self.bounds.limits.memory:
            return
        for _ in range(min(self._letters_left(level), _BEAM_DEPTH)):
            level = level.largest(count).step(direction, workers).indexed(self.n, workers)
            level = level.pruned(direction, workers, False)
            if (word := self.forward.level.word_into(level, self.k, workers)) is not None:
                self.bounds.offer(word)
                return

    def _finish(self) -> bool:
        spare = self.bounds.limits.memory - self._held_bytes()
        forward, backward = self.forward, self.backward
        return search_depth_first(self.bounds, forward.level, backward.level, backward.direction, spare)

    def _word_forwards(self) -> np.ndarray | None:
        forward = self.forward.level
        small = forward.followed[sizes(forward.sets, forward.followed) <= self.bounds.question.size]
        return np.array(forward.letters(small[0], self.k)[::-1], np.int32) if len(small) else None

    def _letters_left(self, level: Level) -> int:
        return self.bounds.longest_wanted - self.forward.level.depth - level.depth

    def _held_bytes(self) -> int:
        return self.fixed_bytes + self.forward.level.nbytes + self.backward.level.nbytes

    def _affordable_workers(self, first_bytes: int, further_bytes: int) -> Workers:
        """As many threads as memory allows. No choice of the search depends on their number."""
        spare = self.bounds.limits.memory - self._held_bytes() - first_bytes
        return self.bounds.workers.at_most(1 + spare // further_bytes)
