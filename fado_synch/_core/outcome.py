"""What the linear part can say."""

from enum import IntEnum


class Outcome(IntEnum):
    """The linear part's answer, or the step at which it gave up."""

    __module__ = "fado_synch"

    SYNCHRONIZING = 0
    NOT_SYNCHRONIZING = 1
    UNDECIDED_STEP_2 = 2
    UNDECIDED_STEP_3 = 3
    UNDECIDED_STEP_4 = 4
    UNDECIDED_STEP_6 = 6
    UNDECIDED_STEP_7 = 7
