"""The graph of single states, for automata with a geometry, such as a robot's in a grid."""

from typing import NamedTuple

import numpy as np

from ..._runtime.jit import kernel, lean
from ..._runtime.machine import signed, stopped

_PROBED_STATES = 4096


class StateGraph(NamedTuple):
    """The edges without the loops, and room for a breadth-first search."""

    starts: np.ndarray
    targets: np.ndarray  # the state q leads to `targets[starts[q]:starts[q + 1]]`
    queue: np.ndarray
    parents: np.ndarray  # n for a state that has not been seen
    is_goal: np.ndarray
    path: np.ndarray  # the states that lead to what the last search found, from that one backwards


@kernel
def is_local(table: np.ndarray) -> bool:
    """Whether few states lie at each distance from one state, as in a space of up to three dimensions."""
    k, n = table.shape
    seen, queue = np.zeros(n, np.bool_), np.empty(2 * _PROBED_STATES + k, np.uint32)
    head, tail, distance = 0, 1, 1
    queue[0], seen[n // 2] = n // 2, True
    while head < tail < _PROBED_STATES:
        level_end, distance = tail, distance + 1
        while head < level_end:
            for letter in range(k):
                target = queue[tail] = table[letter, queue[head]]
                tail, seen[target] = tail + (not seen[target]), True
            head += 1
            if tail - level_end > min(8 * distance**2 + k, _PROBED_STATES):
                return False
    return head == tail or 3 * head > 2 * tail


def state_graph(table: np.ndarray) -> StateGraph:
    n, (starts, targets) = table.shape[1], _edges(table)
    queue, path = np.empty(n, np.uint32), np.empty(n, np.uint32)
    return StateGraph(starts, targets, queue, np.full(n, n, np.uint32), np.zeros(n, np.bool_), path)


@kernel
def _edges(table: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    k, n = table.shape
    starts = np.zeros(n + 1, np.int64)
    for letter in range(k):
        for state in range(n):
            starts[state] += table[letter, state] != state
    for state in range(n):
        starts[state + 1] += starts[state]
    targets = np.empty(starts[n], np.uint32)
    for letter in range(k - 1, -1, -1):
        for state in range(n):
            if table[letter, state] != state:
                starts[state] -= 1
                targets[starts[state]] = table[letter, state]
    return starts, targets


@kernel
def chase_pair(
    table: np.ndarray, graph: StateGraph, p: int, partners: np.ndarray, budget: int, stop: np.ndarray
) -> tuple[np.ndarray, int, int]:
    """A word that merges p with the nearest of the `partners`, the state where they meet, and the work done.

    Again and again, p takes a shortest path to where its partner q is. If there is none, they swap roles.
    The word is empty if the budget ends first, or if the two run in a circle.
    """
    k = len(table)
    word, path, is_goal = np.empty(64, np.int32), graph.path, graph.is_goal
    length, work, failures, rounds, earlier = 0, 0, 0, 0, (-1, -1, -1)
    q = signed(partners[0] if partners[0] != p else partners[-1])
    while p != q:
        is_goal[q] = True
        for state in range(0 if rounds else len(partners)):
            is_goal[partners[state]] = partners[state] != p
        end, steps, edges = goal_or_farthest(graph, p)
        is_found, is_goal[q] = is_goal[end], False
        for state in range(0 if rounds else len(partners)):
            is_goal[partners[state]] = False
        work, rounds = work + 4 + edges + steps * k, rounds + 1
        if work > budget or (p, q, failures) == earlier or stopped(stop):
            return word[:0], p, work
        if rounds > 1 and not rounds & (rounds - 1):  # Brent's test for a cycle
            earlier = p, q, failures
        if is_found:
            q, failures = end, 0
        else:
            failures = min(failures + 1, 2)
            if failures == 1:
                p, q = q, p
                continue
        # If neither reaches the other, p goes as far as it can, which brings it closer to the sink.
        if length + steps > len(word):
            word = np.concatenate((word, np.empty(length + steps, np.int32)))
        while steps and p != q:
            steps, letter = steps - 1, 0
            while table[letter, p] != path[steps]:
                letter += 1
            word[length], length = letter, length + 1
            p, q = signed(table[letter, p]), signed(table[letter, q])
        if not is_found:
            p, q = q, p
    return word[:length], p, work


@lean
def goal_or_farthest(graph: StateGraph, start: int) -> tuple[int, int, int]:
    """The nearest goal or else the farthest state, its distance, and the number of edges followed."""
    starts, targets, queue, parents, is_goal, path = graph
    n, head, tail, edges = len(queue), 0, 1, 0
    queue[0], parents[start] = start, start
    while head < tail and not is_goal[queue[tail - 1]]:
        state, head = queue[head], head + 1
        edges += starts[state + 1] - starts[state]
        for edge in range(np.uint64(starts[state]), np.uint64(starts[state + 1])):
            target = targets[edge]
            if parents[target] == n:
                parents[target], queue[tail], tail = state, target, tail + 1
                if is_goal[target]:
                    break
    end = state = queue[tail - 1]
    steps = 0
    while state != start:
        path[steps], steps, state = state, steps + 1, parents[state]
    for index in range(tail):
        parents[queue[index]] = n
    return signed(end), steps, edges
