"""The command's input and output files."""

import contextlib
import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable

from .._core.automaton import Automaton
from .._formats import CHOICES, read

STANDARD = "-"  # standard input or output


def add_reading_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("how files are read").add_argument
    add("--format", choices=CHOICES["format"], help="default: told from the content")
    add("--encoding", metavar="NAME", help="of a file that is not UTF-8 and has no byte-order mark")
    add("--commas", choices=CHOICES["commas"], help="whether the label a,b is two letters or one")
    add("--outputs", choices=CHOICES["outputs"], help="whether the label a/x is the letter a or a/x")
    add("--alphabet", choices=CHOICES["alphabet"], help="whether declared letters with no transition count")
    add("--literal", action="store_true", help="take lambda, [a-z], a word and the like as plain names")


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
