"""The stages of a search for a homing word. Work is counted in states that are moved, at some 50 ns each."""

import math

import numpy as np

from .._core.types import HomingMethod
from .._words.bounds import Limits
from .._words.schedule import find_word
from .._words.stage import Stage, run
from .bounds import HomingBounds
from .breadth_first import breadth_first
from .greedy import greedy_search, refute_by_pairs
from .machine import Machine


def _improve(s: HomingBounds, width: int | None = None, work: float = math.inf) -> None:
    if s.is_open and (word := breadth_first(s, s.start, s.longest_wanted, width=width, work=work)):
        s.offer(np.array(word, np.int32))


GREEDY = Stage("greedy", greedy_search)
DEAD_PAIRS = Stage("dead pairs", refute_by_pairs, lambda s: s.exists is None and s.question.start is not None)

_EXACT_WORK = 2**17, 2**21  # for "auto" and for "shortest"
BOUNDED_EXACT = Stage("bounded exact search", lambda s: _improve(s, work=_EXACT_WORK[s.is_exact]))

_BEAM_WORK, _WIDEST_BEAM = 2**22, 256


def _width(s: HomingBounds) -> int:
    return min(_BEAM_WORK // (s.greedy_work + 1), _WIDEST_BEAM)


BEAM = Stage("beam", lambda s: _improve(s, _width(s), 2 * _BEAM_WORK), lambda s: _width(s) > 1)


def _may_be_stuck(s: HomingBounds) -> bool:
    """From all states of a complete machine, only a limit stops the greedy search."""
    return not s.is_answered and not (s.question.complete and (s.exists or s.question.start is None))


EXACT = Stage("exact search", _improve, lambda s: s.is_exact or _may_be_stuck(s))


def find_homing_word(
    machine: Machine, method: HomingMethod, limits: Limits
) -> tuple[np.ndarray | None, list[int] | None]:
    """A homing word; or None, with two states that no word resolves if such were found."""
    s = HomingBounds(machine, limits)
    if not s.doubt:
        return np.empty(0, np.int32), None
    if not (np.ptp(machine.first_outputs) or np.ptp(machine.outputs, axis=1).any()):
        return find_word(machine.question, method, limits), None  # outputs tell nothing, so it must reset
    s.is_exact = method == "shortest"
    with s:
        s.begin()
        run(s, [GREEDY, DEAD_PAIRS, BOUNDED_EXACT, BEAM, EXACT])
    return s.answer(s.is_exact), s.dead_pair
