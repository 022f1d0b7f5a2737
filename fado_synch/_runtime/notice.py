"""Says on a terminal, once, why the first call is slow."""

import contextlib
import sys

_NOTICE = "fado-synch: compiling for this machine, which takes some seconds; "
_KEPT = "later runs reuse the result"
_NOT_KEPT = "to keep the result, set NUMBA_CACHE_DIR to a writable folder"

wanted = True


def say_compiling(kept: bool) -> None:
    global wanted
    if not wanted:
        return
    wanted = False
    processes, bars = sys.modules.get("multiprocessing"), sys.modules.get("tqdm.std")
    with contextlib.suppress(AttributeError, OSError, ValueError):  # no standard error, or a closed one
        # The workers of a pool share one terminal, and would each say it.
        if sys.stderr.isatty() and not (processes and processes.parent_process()):
            write = bars.tqdm.write if bars else print  # tqdm puts the line above its bars
            write(_NOTICE + (_KEPT if kept else _NOT_KEPT), file=sys.stderr)
