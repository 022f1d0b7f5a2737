"""Loads on first use whatever needs numba or FAdo, which each take half a second to import."""

import importlib
import os
import sys
import threading
from collections.abc import Callable
from types import FunctionType
from typing import Any

import lazy_loader

# Held while importing, and while Python's global `random` is borrowed. A fork waits for it.
shared_state_lock = threading.RLock()
_held_over_fork: list[Any] = []


def attach(package: str, file: str) -> tuple[Callable[[str], Any], Callable[[], list[str]], list[str]]:
    """`__getattr__`, `__dir__` and `__all__` for a package whose stub lists its imports."""
    load, names, public = lazy_loader.attach_stub(package, file)

    def load_before_any_fork(name: str) -> Any:
        if name not in public:
            return load(name)  # refuses it
        with shared_state_lock:
            # numpy would load these in the middle of a call, where a fork could catch it half done.
            importlib.import_module("numpy.ma")
            importlib.import_module("numpy.random")
            value = vars(sys.modules[package])[name] = load(name)
        if isinstance(value, FunctionType):
            value.__module__ = package  # so that its pickles outlive a move between private modules
        return value

    return load_before_any_fork, names, public


def _hold_locks() -> None:
    # A child forked while another thread imports or compiles would inherit a lock that nobody frees.
    shared_state_lock.acquire()
    _held_over_fork.append(shared_state_lock)
    compiler_lock = getattr(sys.modules.get("numba.core.compiler_lock"), "global_compiler_lock", None)
    if compiler_lock is not None:
        compiler_lock.acquire()
        _held_over_fork.append(compiler_lock)


def _release_locks() -> None:
    locks = _held_over_fork[::-1]
    _held_over_fork.clear()
    for lock in locks:
        lock.release()


if hasattr(os, "register_at_fork"):
    # These take locks of their own before a fork, which an importing thread may need. The hook that
    # is registered last runs first, so ours waits for that thread before they do.
    importlib.import_module("logging")
    importlib.import_module("concurrent.futures.thread")
    os.register_at_fork(before=_hold_locks, after_in_parent=_release_locks, after_in_child=_release_locks)
