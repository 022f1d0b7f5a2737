"""Lists of sets that rule out all shorter words, or all words. docs/internals/proofs.md has the argument."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from itertools import chain
from typing import NamedTuple

import numpy as np

from .._core.tables import MISSING, narrow
from .._engine.batch import engine_keys
from .._engine.congruences import fold
from .._graphs.pairs import pair_of
from .._graphs.reach import first_sink, looped, reachable, reaching, restricted
from .._graphs.sinks import NONE
from .._words.question import Question

_FEW_STATES = 8  # these have few sets, and folding them would have to be compiled

States = tuple[int, ...]  # ascending
# Is told the sets so far, their members and the bytes that they take, and raises past a limit.
Watch = Callable[[int, int, int], None]


class Entry(NamedTuple):
    depth: int
    states: States
    links: list[int]  # by letter: the entry that serves for the image or preimage; none at the last depth


class Certificate(NamedTuple):
    part: np.ndarray  # flags for states that no letter leads out of; the sets lie among them
    forward: list[Entry]
    backward: list[Entry]


def certificate(question: Question, threshold: int | None, memory: int, watch: Watch) -> Certificate:
    """For a question whose shortest word is known to have this length, or that is known to have no word."""
    table, start = looped(narrow(question.table)), question.states
    # The states that play no part are led to the start, so that every sink lies among the others.
    table = np.where(reachable(table, start), table, table.dtype.type(start[0]))
    sink, other = first_sink(table)
    if threshold is None:
        if question.start is None:
            start = sink if other == NONE else np.array([sink[0], other], np.uint32)
        if found := _by_closed_sets(question, table, start, sink):
            return found
        if question.start is None:
            pair = pair_of(engine_keys(table.view(np.int32)[None], 1, memory)[0])
            start = question.states if pair is None else np.array(pair, np.uint32)
    part = reachable(table, start)
    goals = part if question.within is None else part & question.within
    # Once in the sink, always in it. So no image lies among the other states, and they make one set.
    others = np.setdiff1d(part.nonzero()[0], sink) if np.isin(sink, start).any() else sink[:0]
    ends: list[States] = [(state,) for state in np.setdiff1d(goals.nonzero()[0], others).tolist()]
    if len(others) and question.within is None:
        ends.append(_listed(others))
    rows, states = question.table.tolist(), frozenset(part.nonzero()[0].tolist())
    forward, backward = _Images(rows, states, [_listed(start)]), _Preimages(rows, states, ends)

    def report() -> None:
        sets, members = len(forward.entries) + len(backward.entries), forward.members + backward.members
        watch(sets, members, (400 + 40 * len(rows)) * sets + 8 * members + forward.bytes + backward.bytes)

    while forward.open and backward.open:
        if threshold is not None and forward.depth + backward.depth >= threshold - 1:
            return Certificate(part, forward.entries if threshold else [], backward.entries)
        side = forward if forward.open <= backward.open else backward
        side.deepen(report)
        if threshold is None and question.start is None and side is forward and side.open:
            # No image of all states has a word either, and a smaller one has fewer images.
            smallest = side.entries[-side.open].states
            if len(smallest) < len(side.entries[0].states):
                forward = _Images(rows, states, [smallest])
    if forward.open:
        return Certificate(part, [Entry(0, forward.entries[0].states, [])], backward.entries)
    return Certificate(part, forward.entries, [Entry(0, end, []) for end in ends])


def _by_closed_sets(
    question: Question, table: np.ndarray, start: np.ndarray, sink: np.ndarray
) -> Certificate | None:
    """A proof of "no word" in linear space, if paths or a permutation quotient keep the start apart."""
    part, k = reachable(table, start), len(table)
    first = start[reaching(table, reachable(table, sink))[start].argmin()]  # if any can, it misses the sink
    ends = reachable(table, first[None]) if question.within is None else question.within
    hopeful = reaching(table, ends)
    if not hopeful[start].all():
        sets = [hopeful, ~ends] if question.within is None else [hopeful]
        backward = [Entry(0, _listed((part & flags).nonzero()[0]), [i] * k) for i, flags in enumerate(sets)]
        return Certificate(part, [Entry(0, _listed([first, start[hopeful[start].argmin()]]), [])], backward)
    states = part.nonzero()[0]
    if len(states) <= _FEW_STATES:
        return None
    inner, numbers = restricted(table, part)
    labels, members = fold(inner)
    apart = start[labels[numbers[start]] != labels[numbers[start[0]]]]
    if not len(apart):
        return None
    classes = np.split(states[labels.argsort()], np.bincount(labels).cumsum()[:-1])
    links = labels[inner[:, members]].argsort().T.tolist()
    backward = [Entry(0, _listed(each), sources) for each, sources in zip(classes, links)]
    return Certificate(part, [Entry(0, _listed([start[0], apart[0]]), [])], backward)


def _listed(states: np.ndarray | list[int]) -> States:
    return tuple(sorted(set(np.asarray(states).tolist())))


class _Side:
    """A breadth-first search over sets that keeps only those for which no earlier one serves.

    One set serves for another if it has all the other's *keys*. For each key there is an integer with a bit
    for each indexed set that has it, so that a search for such a set takes one AND for each key.
    """

    sign: int  # sets of a level are taken in the order of this times their size, so the best come first

    def __init__(self, rows: list[list[int]], part: frozenset[int], first: list[States]) -> None:
        self.rows, self.part = rows, part
        self.entries: list[Entry] = []
        self.places: dict[States, int] = {}
        self.indexed: list[int] = []
        self.holders: dict[int, int] = defaultdict(int)
        self.depth = self.members = 0
        self.open = len(first)  # the last entries, which have no links yet
        for states in first:
            self._add(states)

    @property
    def bytes(self) -> int:
        return len(self.holders) * len(self.indexed) // 7

    def moves(self, states: States) -> Iterable[States]:
        """The image or preimage under each letter, which is empty where the letter is not defined."""
        raise NotImplementedError

    def keys(self, states: States) -> Collection[int] | None:
        """None if they are too many to be worth a look."""
        raise NotImplementedError

    def deepen(self, report: Callable[[], None]) -> None:
        before, waiting = len(self.entries), defaultdict(list)
        for entry in self.entries[-self.open :]:
            entry.links.extend([0] * len(self.rows))
            for letter, states in enumerate(self.moves(entry.states)):
                if states:
                    waiting[states].append((entry, letter))
            report()
        self.depth += 1
        for states in sorted(waiting, key=lambda states: self.sign * len(states)):
            if (place := self.places.get(states)) is None and (place := self._serving(states)) is None:
                place = self._add(states)
            for entry, letter in waiting[states]:
                entry.links[letter] = place
            report()
        self.open = len(self.entries) - before

    def _is_dense(self, states: States) -> bool:
        """Whether a bit for each state of the part takes about the room that this set does."""
        return len(self.part) <= 16 * len(states) + 128

    def _serving(self, states: States) -> int | None:
        if (keys := self.keys(states)) is None:
            return None
        common, holders = (1 << len(self.indexed)) - 1, self.holders
        for key in keys:
            if not (common := common & holders.get(key, 0)):
                break
        return self.indexed[common.bit_length() - 1] if common else None

    def _add(self, states: States) -> int:
        self.places[states] = place = len(self.entries)
        self.entries.append(Entry(self.depth, states, []))
        self.members += len(states)
        if self._is_dense(states):
            bit = 1 << len(self.indexed)
            self.indexed.append(place)
            for key in self.keys(states) or ():
                self.holders[key] |= bit
        return place


class _Images(_Side):
    sign = 1

    def moves(self, states: States) -> Iterable[States]:
        images = (set(map(row.__getitem__, states)) for row in self.rows)
        return (() if MISSING in image else tuple(sorted(image)) for image in images)

    def keys(self, states: States) -> Collection[int] | None:
        return self.part.difference(states) if self._is_dense(states) else None


class _Preimages(_Side):
    sign = -1

    def __init__(self, rows: list[list[int]], part: frozenset[int], first: list[States]) -> None:
        super().__init__(rows, part, first)
        self.sources: list[dict[int, list[int]]] = [defaultdict(list) for _ in rows]
        for row, sources in zip(rows, self.sources):
            for state in part:
                sources[row[state]].append(state)

    def moves(self, states: States) -> Iterable[States]:
        return (tuple(sorted(chain(*map(sources.__getitem__, states)))) for sources in self.sources)

    def keys(self, states: States) -> Collection[int] | None:
        return states
