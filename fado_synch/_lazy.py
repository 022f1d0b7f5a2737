"""Loads on first use whatever needs numba or FAdo, which each take half a second to import."""

import functools
import importlib
import os
import sys
import threading
from collections.abc import Callable
from typing import Any

HOMES = {
    "IncompleteAutomaton": "._incomplete",
    "as_indices": "._words.letters",
    "dead_pair": "._check",
    "fill_from_fado": "._fado_sampler",
    "from_fado": "._adapter",
    "is_synchronized_by": "._words",
    "is_synchronizing": "._check",
    "is_synchronizing_batch": "._check",
    "linear_part": "._linear",
    "linear_part_batch": "._linear",
    "random_tables": "._models",
    "read": "._formats",
    "reset_threshold": "._words",
    "synchronizing_word": "._words",
    "to_fado": "._adapter",
}

# Held while importing, and while Python's global `random` is borrowed. A fork waits for it.
shared_state_lock = threading.RLock()
_held_over_fork: list[Any] = []


@functools.cache
def load(name: str) -> Callable[..., Any]:
    """The function or class of that name."""
    with shared_state_lock:
        # numpy would load these in the middle of a call, where a fork could catch it half done.
        importlib.import_module("numpy.ma")
        importlib.import_module("numpy.random")
        return getattr(importlib.import_module(HOMES[name], __package__), name)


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
