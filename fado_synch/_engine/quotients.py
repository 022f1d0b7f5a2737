"""Smaller automata that stand for a larger one."""

from typing import NamedTuple

import numpy as np

from .._core.tables import unsigned
from .congruences import rename_moves
from .letters import useful_letters

Pair = tuple[int, int]


class Quotient(NamedTuple):
    """An automaton whose dead pairs are dead pairs of another, in which its state q is `members[q]`."""

    table: np.ndarray
    members: np.ndarray

    def lift(self, pair: Pair | None) -> Pair | None:
        return None if pair is None else (int(self.members[pair[0]]), int(self.members[pair[1]]))


def quotient(table: np.ndarray, labels: np.ndarray, members: np.ndarray) -> Quotient:
    """The moves of `members`, with targets renamed by `labels`, less identity and repeated letters."""
    renamed = np.empty((len(table), len(members)), np.uint32)
    rename_moves(table, labels, members, renamed)
    useful = useful_letters(renamed)
    return Quotient(unsigned(renamed if len(useful) == len(table) else renamed[useful]), members)
