"""Synchronizing automata for the FAdo toolkit.

Importing this package puts `isSynchronizing()` and its kin on FAdo's automata. The public interface is
`__all__`, which `__init__.pyi` lists and which loads on first use; names with an underscore may change.
"""

import sys as _sys

from ._fado.hook import install as _install
from ._runtime.lazy import attach as _attach

__getattr__, _, __all__ = _attach(__name__, __file__)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


# Pickles of 0.1.0 look for public objects in these modules.
for _ in ("_adapter", "_automaton", "_errors", "_incomplete", "_linear", "_outcome"):
    _sys.modules[f"{__name__}.{_}"] = _sys.modules[__name__]

_install()
