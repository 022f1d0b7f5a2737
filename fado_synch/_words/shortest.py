"""A shortest reset word, by bidirectional search over sets of states.

Forwards go the images of the set of all states; backwards go the preimages of single states. The word
uv resets the automaton exactly when the image under u lies inside a preimage under v. So an image is
needless if it holds another of no greater depth, and a preimage if another holds it. The two deepest
levels alone are compared: had a set of an earlier level served, a shorter word would have been found.

Pruning pays only through the levels that follow it. A beam search therefore looks for a good word early
on, and the last few lengths below that word are ruled out depth first, without pruning or storing them.

[1] A. Kisielewicz, J. Kowalski and M. Szykuła, "Computing the shortest reset words of synchronizing
    automata", Journal of Combinatorial Optimization 29 (2015).
"""

import numpy as np

from .._runtime.vectors import LANES
from .bounds import Bounds
from .greedy import greedy_search
from .images import sink_component
from .inclusions import STRIKE_SUBSETS, STRIKE_SUPERSETS
from .levels import MAX_SETS, Direction, Index, Level, step_bytes
from .powerset import powerset_word
from .subsets import fill_moves, retire_states

_JOB = "the search for a shortest reset word"
_LARGE = 1000  # sets in a level, from which on the beam and the depth-first finish pay
_BEAM_SHARE, _BEAM_DEPTH = 16, 48
_FINISH_FANOUT = 8  # the most words to try after each set, not counting their last letter
_FINISH_BLOCK = 2**14  # sets
_FORWARD_BIAS = 2  # images are cheaper to prune than preimages
_FEW_STATES, _PLAIN_BITS = 40, 13  # the plain search tries 2^13 images, at 32 bytes each at most


def shortest_search(table: np.ndarray, bounds: Bounds) -> None:
    """Close the gap between the `bounds` of a synchronizing automaton, unless a limit is in the way."""
    bits = min(table.shape[1] + 1, _PLAIN_BITS)
    if table.shape[1] <= _FEW_STATES and 32 << bits <= bounds.limits.memory:
        word = powerset_word(table, bits)
        if len(word):
            bounds.offer(word)
            bounds.rule_out(len(word) - 1)
            _show(bounds)
            return
    greedy_search(table, bounds)
    bidirectional_search(table, bounds)


def bidirectional_search(table: np.ndarray, bounds: Bounds) -> None:
    """`shortest_search` without its head start."""
    if bounds.lower > bounds.longest_wanted:
        return
    k, n = table.shape
    width = (n + 63) // 64
    pitch = -(-k * width // LANES) * LANES
    targets = _possible_targets(table, bounds.word)
    fixed_bytes = 8 * (2 * n + 1) * pitch + 32 * n
    if bounds.affords(_JOB, fixed_bytes + 8 * width * len(targets) + step_bytes(k, width)):
        _Search(table, bounds, targets, pitch, fixed_bytes).run()


def _possible_targets(table: np.ndarray, word: np.ndarray | None) -> np.ndarray:
    """Reset words end in the one sink component, and a known one shows where that is."""
    return np.arange(table.shape[1]) if word is None else sink_component(table, word)


def _show(bounds: Bounds) -> None:
    bounds.show("lower bound / upper bound", " letters", bounds.lower, bounds.upper)


class _Search:
    def __init__(
        self, table: np.ndarray, bounds: Bounds, targets: np.ndarray, pitch: int, fixed_bytes: int
    ) -> None:
        k, n = table.shape
        self.table, self.bounds, self.fixed_bytes = table, bounds, fixed_bytes
        self.k, self.width = k, (n + 63) // 64
        self.images = Direction(np.zeros((n, pitch), np.uint64), k, STRIKE_SUPERSETS)
        self.preimages = Direction(np.zeros((n, pitch), np.uint64), k, STRIKE_SUBSETS)
        # Only the states in some image of the forward depth can matter in a preimage.
        self.alive = np.ones(n, np.bool_)
        self.entries = np.zeros(n, np.int64)
        fill_moves(table, self.images.moves, self.preimages.moves, self.entries)

        everything = np.full((1, self.width), 2**64 - 1, np.uint64)
        everything[0, -1] = 2 ** ((n - 1) % 64 + 1) - 1
        singletons = np.zeros((len(targets), self.width), np.uint64)
        singletons[np.arange(len(targets)), targets >> 6] = np.uint64(1) << (targets & 63).astype(np.uint64)
        self.forward, self.backward = Level(everything, everything), Level(singletons, singletons)
        self.index = Index(self.forward)

    def run(self) -> None:
        bounds, beam_at = self.bounds, _LARGE
        while bounds.lower <= bounds.longest_wanted:
            _show(bounds)
            size = len(self.backward.sets) if self.backward.depth else 0
            if size >= _LARGE and self._finish():
                break
            if size >= beam_at:
                beam_at = 4 * size
                self._beam(size // _BEAM_SHARE + 1)
            elif not self._step():
                return
        _show(bounds)

    def _step(self) -> bool:
        """Deepen the smaller side by one letter, if memory allows."""
        forwards = len(self.forward.sets) <= _FORWARD_BIAS * len(self.backward.sets)
        pool = (self.forward if forwards else self.backward).pool_size(self.k)
        if not self.bounds.affords(_JOB, self._bytes_with(pool)):
            return False
        if pool > MAX_SETS:
            self.bounds.obstacle = f"{_JOB} holds at most {MAX_SETS:,} sets in a level", None
            return False
        if forwards:
            del self.index
            self.forward = self.forward.pruned_step(self.images)
            self.index = Index(self.forward)
            retire_states(self.table, self.entries, self.alive, self.preimages.moves)
        else:
            self.backward = self.backward.pruned_step(self.preimages)
        if not self._meets(self.backward):
            self.bounds.rule_out(self.forward.depth + self.backward.depth)
        return True

    def _beam(self, count: int) -> None:
        """Look for a shorter word by following only the `count` largest preimages of each level."""
        level = self.backward
        for _ in range(min(self._letters_left(level), _BEAM_DEPTH)):
            extra = 4 * len(self.backward.sets) * 8 + _BEAM_DEPTH * (4 * count + 256)
            if self._bytes_with(2 * (self.k + 1) * count) + extra > self.bounds.limits.memory:
                return
            level = level.largest(count).pruned_step(self.preimages)
            if self._meets(level):
                return

    def _finish(self) -> bool:
        """Try every length that is left depth first, if they are few and memory allows."""
        left = self._letters_left(self.backward)
        if left > _FINISH_FANOUT or max(self.k, 2) ** (left - 1) > _FINISH_FANOUT:
            return False
        if self._bytes_with(left * max(_FINISH_BLOCK, self.k)) > self.bounds.limits.memory:
            return False
        self._descend(self.backward)
        self.bounds.rule_out(self.bounds.longest_wanted)
        return True

    def _descend(self, level: Level) -> None:
        block = max(_FINISH_BLOCK // self.k, 1)
        for first in range(0, len(level.sets), block):
            if self._letters_left(level) <= 0:
                return
            deeper = level.part(slice(first, first + block)).plain_step(self.preimages)
            if not self._meets(deeper):
                self._descend(deeper)

    def _meets(self, level: Level) -> bool:
        """Whether a preimage holds an image of the forward level. Their word goes to the bounds."""
        meeting = self.index.meeting(level.sets)
        if meeting is not None:
            letters = self.forward.letters(meeting[0], self.k)[::-1] + level.letters(meeting[1], self.k)
            self.bounds.offer(np.array(letters, np.int32))
        return meeting is not None

    def _letters_left(self, level: Level) -> int:
        return self.bounds.longest_wanted - self.forward.depth - level.depth

    def _bytes_with(self, pool: int) -> int:
        held = self.fixed_bytes + self.forward.nbytes + self.backward.nbytes + self.index.nbytes
        return held + step_bytes(pool, self.width)
