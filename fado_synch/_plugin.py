"""The methods that are put on FAdo's classes. Each is the twin of a public function."""

import importlib
import sys
from collections.abc import Iterable
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

from ._lazy import load

_FADO_MODULE = "FAdo.fa"


def isSynchronizing(self: Any, method: str = "auto", partial: str | None = None, **options: Any) -> bool:
    """Whether some word sends every state to one state. See `fado_synch.is_synchronizing`."""
    return load("is_synchronizing")(self, method, partial, **options)


def synchronizingWord(
    self: Any, method: str = "auto", partial: str | None = None, **options: Any
) -> list[Any] | None:
    """A reset word, or None. See `fado_synch.synchronizing_word`."""
    return load("synchronizing_word")(self, method, partial, **options)


def resetThreshold(self: Any, partial: str | None = None, **options: Any) -> int | None:
    """The length of a shortest reset word, or None. See `fado_synch.reset_threshold`."""
    return load("reset_threshold")(self, partial, **options)


def isSynchronizedBy(self: Any, word: Iterable[Any], partial: str | None = None) -> bool:
    """Whether `word` sends every state to one state. See `fado_synch.is_synchronized_by`."""
    return load("is_synchronized_by")(self, word, partial)


def deadPair(self: Any, partial: str | None = None, **options: Any) -> tuple[Any, Any] | None:
    """Two states that no word merges, or None. See `fado_synch.dead_pair`."""
    return load("dead_pair")(self, partial, **options)


def install() -> None:
    """Add the methods now if FAdo is loaded, or else as soon as it is.

    FAdo imports IPython, which `fado-synch --help` should not wait for.
    """
    if _FADO_MODULE in sys.modules:
        _add_methods(importlib.import_module(_FADO_MODULE))
    elif _FadoWatcher not in sys.meta_path:
        sys.meta_path.insert(0, _FadoWatcher)  # type: ignore[arg-type]


def _add_methods(fa: ModuleType) -> None:
    """Replaces no method but those of an earlier import of this module."""
    for method in (isSynchronizing, synchronizingWord, resetThreshold, isSynchronizedBy, deadPair):
        for fado_class in (fa.DFA, fa.NFA, fa.SemiDFA):
            if getattr(fado_class, method.__name__, method).__module__ == __name__:
                setattr(fado_class, method.__name__, method)


class _FadoWatcher:
    """An import hook: FAdo's module loads as it would, and then gets the methods."""

    @classmethod
    def find_spec(cls, name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        if name != _FADO_MODULE:
            return None
        for finder in sys.meta_path[sys.meta_path.index(cls) + 1 :]:  # type: ignore[arg-type]
            spec = finder.find_spec(name, path, target) if hasattr(finder, "find_spec") else None
            if spec is not None:
                spec.loader = _ThenAddMethods(spec.loader)  # type: ignore[assignment]
                return spec
        return None


class _ThenAddMethods:
    def __init__(self, loader: Any) -> None:
        self._loader = loader

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)

    def exec_module(self, module: Any) -> None:
        module.__loader__ = module.__spec__.loader = self._loader
        self._loader.exec_module(module)
        _add_methods(module)
