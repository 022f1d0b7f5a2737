"""What the command says: exit statuses, one-line errors and warnings, and names in its output."""

import enum
import json
import re
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from .._core.errors import LimitExceeded

PROGRAM = "fado-synch"
STATUSES = "Exit status: 0 if all the automata synchronize, 1 if some do not, 2 on an error."

# The first branch passes over quoted names from the user's file, which are not to be reworded.
_KEYWORD = re.compile(
    r"""(?<!\w)'(?:\\.|[^\\'])*'
    | (?<![\w/.-])(?P<switch>literal)=True
    | (?<![\w/.-])(?P<key>partial|method|format|encoding|commas|outputs|alphabet)="(?P<value>\w+)"
    | (?<![\w/.-])(?P<limit>memory_limit|max_length)(?:\ ?=\ ?|(?=\ ))""",
    re.X,
)
_PLAIN_NAME = re.compile(r"""[^\s,"\\]+""")


class Status(enum.IntEnum):
    """Over several automata, the highest wins. The last two are what a shell shows for the signals."""

    OK = 0
    NOT_SYNCHRONIZING = 1
    ERROR = 2
    INTERRUPTED = 130
    CLOSED_PIPE = 141


def report(level: str, message: str) -> None:
    print(f"{PROGRAM}: {level}: {printable(_KEYWORD.sub(_as_flag, message))}", file=sys.stderr, flush=True)


def describe(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "out of memory"
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    if isinstance(error, ValueError | LimitExceeded):
        return str(error)
    return f"unexpected {type(error).__name__}: {error}"


@contextmanager
def warnings_as_lines() -> Iterator[None]:
    def show(message: Warning | str, *_: Any, **__: Any) -> None:
        report("warning", str(message))

    with warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = show
        yield


def spelled(name: Any) -> str:
    """A state or letter, as a JSON string unless it is clear among others between spaces or commas."""
    text = str(name)
    if text.isprintable() and _PLAIN_NAME.fullmatch(text):
        return text
    return json.dumps(text, ensure_ascii=not text.isprintable())


def printable(text: str) -> str:
    """The text on one line, with no control character left to act on a terminal."""
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" + "s" * (count != 1)


def _as_flag(match: re.Match[str]) -> str:
    if match["limit"]:
        return "--" + match["limit"].replace("_", "-") + " " * ("=" in match[0])
    if match["key"]:
        return f"--{match['key']} {match['value']}"
    return "--literal" if match["switch"] else match[0]
