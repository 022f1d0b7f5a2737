"""Failures that come from the machine or its settings, and not from the input."""

import errno
import re

# How the dynamic loader, C++, LLVM, OpenBLAS, expat and Python's threads say that memory ran out.
_NO_MEMORY = re.compile(
    r"failed to map segment|cannot map zero-fill|cannot allocate memory|out of memory|bad_alloc|MemoryError"
    r"|allocation (still )?failed|can't start new thread|can't allocate",
    re.I,
)


class CannotRun(RuntimeError):
    """The machine or a setting keeps the package from working. The message says which."""


def is_out_of_memory(error: BaseException | None) -> bool:
    """Whether a lack of memory is behind this error, which a library may have wrapped in another."""
    seen = set()
    while error is not None and id(error) not in seen:
        if isinstance(error, MemoryError) or getattr(error, "errno", None) == errno.ENOMEM:
            return True
        if type(error) in (ImportError, OSError, RuntimeError) and tells_of_no_memory(str(error)):
            return True
        seen.add(id(error))
        error = error.__cause__ or error.__context__
    return False


def tells_of_no_memory(message: str) -> bool:
    return bool(_NO_MEMORY.search(message))
