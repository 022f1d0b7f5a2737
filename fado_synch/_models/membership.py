"""Tests for the classes of automata that take linear time."""

from typing import NamedTuple

import numpy as np

from .._core.tables import narrow
from .._graphs.sinks import SinkScratch, find_sinks, sink_scratch
from .._runtime.jit import inlined, lean

ANY, INITIALLY_CONNECTED, STRONGLY_CONNECTED, EULERIAN = range(4)
CIRCULAR, ONE_CLUSTER, WITH_SINK, ALMOST_GROUP = range(4, 8)
CLASS_CODES = {
    "uniform": ANY,
    "nonisomorphic": INITIALLY_CONNECTED,
    "fado": INITIALLY_CONNECTED,
    "strongly_connected": STRONGLY_CONNECTED,
    "eulerian": EULERIAN,
    "circular": CIRCULAR,
    "one_cluster": ONE_CLUSTER,
    "with_sink": WITH_SINK,
    "almost_group": ALMOST_GROUP,
}


class ClassScratch(NamedTuple):
    sinks: SinkScratch
    marks: np.ndarray  # by state


def class_scratch(n: int) -> ClassScratch:
    return ClassScratch(sink_scratch(n), np.empty(n, np.int64))


def members(tables: np.ndarray, name: str) -> np.ndarray:
    """Flags for the tables that are in the class. They must be complete, unless it is "uniform"."""
    flags = np.empty(len(tables), np.bool_)
    _flag_members(narrow(tables), CLASS_CODES[name], class_scratch(tables.shape[2]), flags)
    return flags


@lean
def _flag_members(tables: np.ndarray, code: int, scratch: ClassScratch, flags: np.ndarray) -> None:
    for index in range(len(tables)):
        flags[index] = is_member(tables[index], code, scratch)


@lean
def is_member(table: np.ndarray, code: int, scratch: ClassScratch) -> bool:
    k, n = table.shape
    if code == ANY:
        return True
    if code == INITIALLY_CONNECTED:
        return _reached_from_first(table, scratch.marks, scratch.sinks.order) == n
    if code == WITH_SINK:
        for state in range(n):
            if is_sink(table, state):
                return True
        return False
    if code == EULERIAN and not _is_balanced(table, scratch.marks):
        return False
    if code in (STRONGLY_CONNECTED, EULERIAN):
        start, end, _ = find_sinks(table, scratch.sinks)
        return end - start == n
    off_cycles = 0
    for letter in range(k):
        cycles, on_cycles = _count_cycles(table[letter], scratch.marks)
        if cycles == 1 and (code == ONE_CLUSTER or (code == CIRCULAR and on_cycles == n)):
            return True
        off_cycles += n - on_cycles
    return code == ALMOST_GROUP and off_cycles == 1


@inlined
def is_sink(table: np.ndarray, state: int) -> bool:
    letter = 0
    while letter < len(table) and table[letter, state] == state:
        letter += 1
    return letter == len(table)


@lean
def _reached_from_first(table: np.ndarray, seen: np.ndarray, queue: np.ndarray) -> int:
    for state in range(len(seen)):
        seen[state] = state == 0
    queue[0], head, tail = 0, 0, 1
    while head < tail:
        for letter in range(len(table)):
            target = table[letter, queue[head]]
            if not seen[target]:
                seen[target], queue[tail] = 1, target
                tail += 1
        head += 1
    return tail


@lean
def _is_balanced(table: np.ndarray, entering: np.ndarray) -> bool:
    """Whether k transitions enter each state."""
    k, n = table.shape
    for state in range(n):
        entering[state] = 0
    for letter in range(k):
        for state in range(n):
            entering[table[letter, state]] += 1
            if entering[table[letter, state]] > k:
                return False
    return True


@lean
def _count_cycles(f: np.ndarray, met_at: np.ndarray) -> tuple[int, int]:
    """The number of cycles of a map, and of the states on them."""
    for state in range(len(f)):
        met_at[state] = 0
    steps = cycles = on_cycles = 0
    for start in range(len(f)):
        state, before = start, steps
        while not met_at[state]:
            steps += 1
            met_at[state] = steps
            state = f[state]
        if met_at[state] > before:
            cycles += 1
            on_cycles += steps - met_at[state] + 1
    return cycles, on_cycles
