"""The one exception that needs FAdo, kept apart so that FAdo loads only when it is raised or named."""

from FAdo.common import DFAnotComplete


class IncompleteAutomaton(DFAnotComplete, ValueError):
    """A transition is missing, and `partial=` does not say how to fill it in."""

    __module__ = "fado_synch"

    # FAdo's class prints a fixed text, whatever it is given.
    __str__ = ValueError.__str__
