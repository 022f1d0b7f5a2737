"""The command's input and output files."""

import contextlib
import os
import sys
from argparse import Namespace
from collections.abc import Iterable

from .._automaton import Automaton
from .._formats import read

STANDARD = "-"  # standard input or output


def read_file(name: str, options: Namespace) -> list[Automaton]:
    if name == STANDARD and sys.stdin is None:
        raise ValueError("standard input is closed")
    return read(
        getattr(sys.stdin, "buffer", sys.stdin) if name == STANDARD else name,
        options.format,
        encoding=options.encoding,
        commas=options.commas,
        outputs=options.outputs,
        alphabet=options.alphabet,
        literal=options.literal,
    )


def refuse_overwriting(output: str, inputs: Iterable[str]) -> None:
    for name in inputs:
        with contextlib.suppress(OSError):  # one of the two is no file
            read_from = os.fstat(sys.stdin.fileno()) if name == STANDARD else os.stat(name)
            if output != STANDARD and os.path.samestat(read_from, os.stat(output)):
                raise ValueError(f"{output} is the input, and is not overwritten; choose another --output")


def write_file(name: str, pieces: Iterable[bytes]) -> None:
    """The file is opened only once the first piece is made, so that a refusal leaves it as it was."""
    remaining = iter(pieces)
    first = next(remaining, b"")
    with contextlib.nullcontext(sys.stdout.buffer) if name == STANDARD else open(name, "wb") as stream:
        stream.write(first)
        stream.writelines(remaining)
