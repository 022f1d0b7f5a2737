"""What the searches for one homing word share."""

import functools

import numpy as np

from .._words.bounds import Bounds, Limits
from .machine import Machine
from .suffixes import Suffixes
from .uncertainty import Successors


class HomingBounds(Bounds):
    """`Bounds` on the length of a shortest homing word, with the machine and its first uncertainty."""

    subject, is_exact = "homing word", False
    greedy_work = 0  # states that the greedy search has moved

    def __init__(self, machine: Machine, limits: Limits) -> None:
        super().__init__(machine.question, limits, None)
        self.machine, self.successors = machine, Successors(machine)
        states = machine.question.states.astype(np.int64)
        blocks = np.unique(machine.first_outputs[states], return_inverse=True)[1]
        self.start, self.doubt = self.successors.packed(blocks, states)

    @functools.cached_property
    def suffixes(self) -> Suffixes:
        return Suffixes(self.machine)

    def _count(self) -> None:
        """Counting gives no bound here."""

    @property
    def noun(self) -> str:
        return "homing word"

    def knowledge(self) -> str:
        if self.exists is False:
            return "there is no homing word"
        if self.exists:
            return f"a shortest homing word has at least {self.lower:,} and at most {self.upper:,} letters"
        length = f"its length would be at least {self.lower:,}"
        return f"it is not known whether there is a homing word, but {length}"
