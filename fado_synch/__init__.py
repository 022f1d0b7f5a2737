"""Synchronizing automata for the FAdo toolkit.

Importing this package puts `isSynchronizing()` and its kin on FAdo's automata. The public
interface is `__all__` and the module `families`; names with an underscore may change.
"""

from typing import TYPE_CHECKING, Any

from . import _lazy, _plugin, families
from ._automaton import Automaton
from ._errors import FormatError, LimitExceeded, NotDeterministic
from ._outcome import Outcome
from ._version import __version__

if TYPE_CHECKING:
    from ._adapter import from_fado, to_fado
    from ._check import dead_pair, is_synchronizing, is_synchronizing_batch
    from ._formats import read
    from ._incomplete import IncompleteAutomaton
    from ._linear import linear_part, linear_part_batch
    from ._models import random_tables
    from ._words import is_synchronized_by, reset_threshold, synchronizing_word

__all__ = [
    "Automaton",
    "FormatError",
    "IncompleteAutomaton",
    "LimitExceeded",
    "NotDeterministic",
    "Outcome",
    "__version__",
    "dead_pair",
    "families",
    "from_fado",
    "is_synchronized_by",
    "is_synchronizing",
    "is_synchronizing_batch",
    "linear_part",
    "linear_part_batch",
    "random_tables",
    "read",
    "reset_threshold",
    "synchronizing_word",
    "to_fado",
]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = function = _lazy.load(name)
    return function


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


_plugin.install()
