"""The command `fado-synch`. docs/command-line.md is the reference."""

import contextlib
import io
import os
import signal
import sys
from collections.abc import Callable, Sequence
from typing import Any

from .._runtime.faults import is_out_of_memory
from .._runtime.files import is_closed_pipe, silence
from .messages import Status, describe, report, stages_as_lines, warnings_as_lines


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and give its exit status. With no `argv`, the process itself is the command."""
    # Under %run, the process and its streams and signals are IPython's.
    if argv is not None or sys.stdout is not sys.__stdout__ or "IPython" in sys.modules:
        return _status_of(lambda: _run(argv))
    return _flushed(_as_process)


def _as_process() -> int:
    from .supervisor import supervised

    _own_the_process()
    return supervised(lambda: _flushed(lambda: _run(None)))


def _run(argv: Sequence[str] | None) -> int:
    from .parser import make_parser  # loads numpy, which can fail

    try:
        options = make_parser().parse_args(argv)
    except SystemExit as stop:  # --help and --version
        return int(stop.code or 0)
    verbose = getattr(options, "verbose", False)
    with warnings_as_lines(), stages_as_lines() if verbose else contextlib.nullcontext():
        return options.run(options)


def _status_of(command: Callable[[], int]) -> int:
    try:
        status = command()
        sys.stdout.flush()
    except KeyboardInterrupt:
        status = Status.INTERRUPTED
    except BaseException as error:  # even a fault of ours must not exit with 1, which is an answer
        status = Status.CLOSED_PIPE if is_closed_pipe(error) else Status.ERROR
        if status == Status.ERROR:
            with contextlib.suppress(Exception):
                report("error", describe(error))
    return int(status)


def _flushed(command: Callable[[], int]) -> int:
    """The status, with no output left that Python would try to flush as it exits, and complain of."""
    status = _status_of(command)
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except Exception:
            silence(stream)
    return status


def _own_the_process() -> None:
    # Python's handler would wait for a compiled search to end. Each answer is flushed, so none is lost.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # No command needs BLAS. Short of address space, numpy's ends the process as it starts its threads,
    # and scipy's, which numba loads before it compiles, tries again for ever.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    sys.modules.setdefault("scipy.linalg.cython_blas", None)  # type: ignore[arg-type]
    sys.unraisablehook = _unless_out_of_memory
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # closed by the caller, who wants only the exit status
            setattr(sys, name, open(os.devnull, "w"))
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def _unless_out_of_memory(unraisable: Any) -> None:
    if not is_out_of_memory(unraisable.exc_value):
        sys.__unraisablehook__(unraisable)
