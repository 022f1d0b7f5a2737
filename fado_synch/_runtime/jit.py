"""How kernels are compiled."""

import functools
from collections.abc import Callable
from typing import Any, NoReturn

import numba

from .cache import KernelCache
from .faults import CannotRun


def kernel(function: Callable[..., Any]) -> Any:
    """Compile on first use, without the GIL, and keep the result on disk."""
    return _compile(function, _nrt=True)


def lean(function: Callable[..., Any]) -> Any:
    """A kernel that neither allocates nor returns arrays, and so skips reference counting."""
    return _compile(function, _nrt=False)


def inlined(function: Callable[..., Any]) -> Any:
    """A small kernel that LLVM must copy into its callers' loops."""
    return _compile(function, forceinline=True)


def _compile(function: Callable[..., Any], **options: Any) -> Any:
    if numba.config.DISABLE_JIT:
        return functools.wraps(function)(lambda *_, **__: _refuse())
    compiled = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True, **options)(function)
    compiled._cache = KernelCache(function)
    return compiled


def _refuse() -> NoReturn:
    raise CannotRun(
        "NUMBA_DISABLE_JIT is set, but fado_synch's kernels use machine instructions and overflow, "
        "and cannot run as plain Python; unset it"
    )
