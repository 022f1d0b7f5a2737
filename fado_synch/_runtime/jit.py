"""How kernels are compiled and cached."""

import functools
import hashlib
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba

_IMPORT = re.compile(rb"^from (\.+)([\w.]+) import", re.M)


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
    # Numba's cache misses a change in a callee from another file. It names its files after the
    # function, so a digest of every source that the function may call makes stale code unreachable.
    function.__qualname__ += "_" + _digest(Path(function.__code__.co_filename))
    options.update(nogil=True, error_model="numpy", no_cfunc_wrapper=True)
    try:
        return numba.njit(cache=True, **options)(function)
    except RuntimeError:  # neither the package's folder nor the user's cache can be written
        return numba.njit(**options)(function)


@functools.cache
def _digest(source: Path) -> str:
    """Of a kernel's file and of every file of the package that it imports, directly or not."""
    found = [source]
    for path in found:
        for dots, name in _IMPORT.findall(_content(path)):
            module = path.parents[len(dots) - 1].joinpath(*name.decode().split("."))
            imported = module / "__init__.py" if module.is_dir() else module.with_suffix(".py")
            if imported not in found:
                found.append(imported)
    return hashlib.sha256(b"".join(map(_content, found))).hexdigest()[:8]


_content = functools.cache(Path.read_bytes)
