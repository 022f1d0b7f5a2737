"""Compiled kernels on disk, in numba's files and folders. A fault here costs a recompile and nothing else.

Numba's own cache raises on a damaged file or a full disk, runs whatever a data file holds, passes over a
folder that it cannot write to, and is blind to other source files and to its own settings.
"""

import contextlib
import hashlib
import os
import pickle
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core.caching import IndexDataCacheFile, NullCache
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys
from numba.core.serialize import dumps
from numba.misc.appdirs import AppDirs

from .faults import CannotRun
from .notice import say_compiling
from .sources import digest

# Those of numba's settings that change the code.
_SETTINGS = (
    "BOUNDSCHECK",
    "OPT",
    "LOOP_VECTORIZE",
    "SLP_VECTORIZE",
    "DISABLE_INTEL_SVML",
    "DEBUGINFO_DEFAULT",
    "DEBUG_NRT",
    "ENABLE_PROFILING",
    "EXTEND_VARIABLE_LIFETIMES",
)

unsaved: list[Exception] = []  # why kernels that this process compiled are not on disk


class KernelCache(NullCache):
    """What numba asks before it compiles one function, and tells afterwards."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        self._source = Path(os.path.abspath(function.__code__.co_filename))
        self._stamp = None
        # Read now, while the files are those that were imported. Without sources nothing is cached.
        with contextlib.suppress(OSError):
            self._stamp = digest(self._source), llvmlite.__version__, np.__version__

    def load_overload(self, signature: Any, context: Any) -> Any:
        key, writable = self._key(signature, context.codegen()), False
        for folder in folders(self._source.parent) if self._stamp else ():
            with contextlib.suppress(Exception):  # garbage can raise anything
                return self._load(folder, key, context)
            if writable := _is_writable(folder):
                break
        say_compiling(writable)
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        try:
            folder = next(filter(_is_writable, folders(self._source.parent)), None)
            if folder is None or self._stamp is None or result.library.has_dynamic_globals:
                raise CannotRun("it cannot be cached" if folder else "no folder for it can be written")
            key, files = self._key(signature, result.codegen), self._files(folder)
            content = dumps((self._stamp, key, result._reduce()))
            sealed = hashlib.sha256(content).digest(), content
            try:
                files.save(key, sealed)
            except Exception:  # the index may be damaged, so start a new one
                files.flush()
                files.save(key, sealed)
        except Exception as error:
            unsaved.append(error.with_traceback(None))

    def _load(self, folder: Path, key: Any, context: Any) -> Any:
        checksum, content = self._files(folder).load(key)
        if hashlib.sha256(content).digest() != checksum:
            raise ValueError("a damaged data file")
        stamp, saved_key, parts = pickle.loads(content)
        if (stamp, saved_key) != (self._stamp, key):  # after a race, or a write that stopped halfway
            raise ValueError("the data file of other code")
        # Numba would load all of its compiler here, and scipy with it, which doubles the start-up. Compiled
        # code needs only the allocator, and the secret behind `hash` if it uses that.
        if b"_numba_hashsecret" in content:
            context.refresh()
        rtsys.initialize(context)
        return CompileResult._rebuild(context, *parts)

    def _key(self, signature: Any, codegen: Any) -> tuple[Any, ...]:
        settings = [repr(getattr(numba.config, name, None)) for name in _SETTINGS]
        closure = [repr(cell.cell_contents) for cell in self._function.__closure__ or ()]
        return signature, codegen.magic_tuple(), numba.__version__, *settings, *closure

    def _files(self, folder: Path) -> Any:
        name = self._function.__qualname__.replace("<", "").replace(">", "")
        python = f"{sys.implementation.cache_tag}{getattr(sys, 'abiflags', '')}"
        return IndexDataCacheFile(str(folder), f"{self._source.stem}.{name}.{python}", self._stamp)


def folders(source_folder: Path) -> Iterator[Path]:
    """Where the kernels of a source folder may be. They are read up to the first that can be written."""
    own = f"{source_folder.name}_{hashlib.sha256(os.fsencode(source_folder)).hexdigest()[:16]}"
    if numba.config.CACHE_DIR:
        yield Path(numba.config.CACHE_DIR, own)
    yield source_folder / "__pycache__"
    yield Path(AppDirs(appname="numba", appauthor=False).user_cache_dir, own)


def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True
