"""The command `fado-synch`. docs/command-line.md is the reference."""

import contextlib
import io
import os
import signal
import sys
from collections.abc import Sequence

from .messages import Status, describe, report, warnings_as_lines
from .parser import make_parser

__all__ = ["main"]


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and give its exit status. With no `argv`, the process itself is the command."""
    if argv is None:
        _own_the_process()
    try:
        status = _run(argv)
        sys.stdout.flush()
        return int(status)
    except BrokenPipeError:
        status = Status.CLOSED_PIPE
    except KeyboardInterrupt:
        status = Status.INTERRUPTED
    except Exception as error:  # even a fault of ours must not exit with 1, which is an answer
        with contextlib.suppress(OSError):
            report("error", describe(error))
        status = Status.ERROR
    if argv is None:
        _drop_unwritten_output()
    return int(status)


def _run(argv: Sequence[str] | None) -> int:
    try:
        options = make_parser().parse_args(argv)
    except SystemExit as stop:  # --help and --version
        return int(stop.code or 0)
    with warnings_as_lines():
        return options.run(options)


def _own_the_process() -> None:
    # Python's handler would wait for a compiled search to end. Each answer is flushed, so none is lost.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # closed by the caller, who wants only the exit status
            setattr(sys, name, open(os.devnull, "w"))
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def _drop_unwritten_output() -> None:
    """Python flushes again as it exits, and would complain again."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
