"""Chasing: merge two states by leading one to where the other is, until they meet.

It searches single states only, so its memory is linear. It works where neighbours move alike, as in a grid
with walls. It fails on random automata and on Černý's, and so it has a budget.
"""

import random
from functools import partial

import numpy as np

from ..._graphs.images import WordAction
from ..bounds import Bounds
from ..stage import Prefix, WordSearch
from ..structures.state_graph import chase_pair, goal_or_farthest, state_graph
from .eppstein import conclude, merged_by_short_words

_PAIR_BUDGET, _SEARCH_BUDGET = 64, 512  # passes over the edges: for one pair, and in all
_MOVE_BUDGET = 4096  # steps of each state, on average
_FAILURES = 6  # pairs that may fail to meet, and one more for every four that meet
_RUNS = 64  # of one letter, between two looks at the budget
_POWER_COST = 32  # passes over the states for a long run, by repeated squaring


def chase_from_the_start(search: WordSearch) -> None:
    conclude(search, prefix := chased(search, Prefix([], search.question.states)))
    if len(prefix.states) <= search.question.merging_goal:
        search.prefix = prefix


def chase_after_short_words(search: WordSearch, patience: int) -> None:
    conclude(search, chased(search, merged_by_short_words(search, patience)))


def chase_the_rest(search: WordSearch) -> None:
    conclude(search, chased(search, search.prefix))


def chased(bounds: Bounds, prefix: Prefix, classes: np.ndarray | None = None) -> Prefix:
    """How far chasing takes the prefix. With `classes`, by state, it keeps to partners of one class."""
    question = bounds.question
    table, n, rng = question.table, question.n, random.Random(0)
    parts, states = list(prefix.parts), prefix.states.copy()
    graph, action = state_graph(table), WordAction(table)
    edges, length = len(graph.targets) + n, sum(map(len, parts))
    searches, moves, failures = _SEARCH_BUDGET * edges, _MOVE_BUDGET * n, float(_FAILURES)
    p, partners = goal_or_farthest(graph, 0)[0] if len(states) == n else int(states[0]), states
    while len(states) > question.merging_goal:
        bounds.show("chase", " states", question.start_size - len(states), question.start_size - 1)
        if classes is not None:
            partners = partners[classes[partners] == classes[p]]
            if (partners == p).all():  # it has no partner in its class
                partners = states[classes[states] == np.bincount(classes[states]).argmax()]
                p = int(partners[0])
        budget = min(searches, _PAIR_BUDGET * edges)
        word, p, work = bounds.workers.call(partial(chase_pair, table, graph, p, partners, budget), budget)
        searches, length = searches - work - len(partners), length + len(word)
        failures += 0.25 if len(word) else -1
        if searches < 0 or failures < 0 or (bounds.word is not None and length >= len(bounds.word)):
            break
        if not len(word):  # a pair at random gets out of the place where the nearest keeps escaping
            first, second = rng.sample(range(len(states)), 2)
            p, partners = int(states[first]), states[second : second + 1]
            continue
        changes = np.flatnonzero(word[1:] != word[:-1]) + 1
        later = states.copy()
        for piece in np.split(word, changes[_RUNS::_RUNS]) if len(changes) > _RUNS else [word]:
            moves -= min(len(piece) * len(later), min(len(changes) + 1, _RUNS) * _POWER_COST * n)
            if moves < 0:
                return Prefix(parts, states)
            later = action.image(later, piece)
        parts.append(word)
        partners = states = later
    return Prefix(parts, states)
