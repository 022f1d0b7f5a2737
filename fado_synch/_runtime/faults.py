"""Failures that come from the machine or its settings, and not from the input."""

import errno
import re

# How the dynamic loader, C++, LLVM, OpenBLAS, expat and Python's threads say that memory ran out.
_NO_MEMORY = re.compile(
    r"failed to map segment|cannot map zero-fill|cannot allocate memory|out of memory|bad_alloc|MemoryError"
    r"|allocation (still )?failed|can't start new thread|can't allocate",
    re.I,
)
_LIMITS = {"VmSize": "Max address space", "VmData": "Max data size"}  # as Linux calls a size and its limit
_LEAST_ROOM = 2**18  # bytes; with less, the heap can hardly grow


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


def is_at_memory_limit(process: int) -> bool:
    """Whether a process has used up what `ulimit -v` or `-d` allows. False where the system does not tell."""
    try:
        with open(f"/proc/{process}/status", "rb") as status, open(f"/proc/{process}/limits", "rb") as limits:
            text = (status.read() + limits.read()).decode("latin-1")
    except OSError:
        return False
    found = (
        re.search(rf"{size}:\s+(\d+) kB.*{limit}\s+(\d+)", text, re.S) for size, limit in _LIMITS.items()
    )
    return any(both and int(both[2]) - 1024 * int(both[1]) < _LEAST_ROOM for both in found)


def tells_of_no_memory(message: str) -> bool:
    return bool(_NO_MEMORY.search(message))
