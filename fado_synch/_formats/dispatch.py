"""Hands a text to the reader of its format. A format that is only guessed must prove itself."""

import re
from collections.abc import Callable, Iterable, Iterator

from .._core.automaton import Automaton
from .._core.errors import FormatError
from .csv_layout import delimiters
from .csv_table import read_csv
from .detection import detect, hinted_format, skip_title
from .dot import read_dot
from .edge_list import bare_list, headed_list, read_arrows, read_edges
from .fado import read_fado
from .fsmlib import read_fsmlib
from .jflap import read_jflap
from .kiss2 import read_kiss2
from .limits import MAX_AUTOMATA
from .numeric import read_synchrowords
from .source import UNKNOWN, Source

_SIZES = re.compile(r"^[ \t]*[1-9][0-9]*[ \t\xa0]+[1-9][0-9]*[ \t]*(?:#.*)?$")
_COUNT = re.compile(r"\s*([0-9]+)[ \t]*\n(?=\s*[0-9]+[ \t]+[0-9])")

Reader = Callable[[Source], Iterable[Automaton]]


def read_text(source: Source) -> Iterator[Automaton]:
    found, given, hint = detect(source), source.format, hinted_format(source.name)
    if given == "edges" and found == "arrows":
        given = found
    if given is not None:
        yield from _READERS[given](source)
    elif found == "table":
        yield from _numbers(source, hint)
    elif found is not None:
        yield from _READERS[found](source)
    elif hint in ("csv", "tsv"):
        yield from _rows(source)
    elif automaton := headed_list(source):
        yield automaton
    elif hint not in (None, "npy", "fsmlib"):
        yield from _guessed(source, str(hint), str(hint))
    elif delimiters(source):
        yield from _guessed(source, "csv", "CSV")
    elif automaton := bare_list(source):
        yield automaton
    else:
        raise source.error(UNKNOWN)


def _rows(source: Source) -> Iterator[Automaton]:
    """A transition table or an edge list. Without a header, the second is read only if the first fails."""
    if automaton := headed_list(source):
        yield automaton
        return
    try:
        yield from read_csv(source)
    except FormatError:
        if not (automaton := bare_list(source)):
            raise
        yield automaton


def _numbers(source: Source, hint: str | None) -> list[Automaton]:
    """synchrowords' tables if they are whole, and otherwise what else is made of numbers."""
    notes = source.notes.copy()
    try:
        return _all(source, read_synchrowords)
    except FormatError as fault:
        source.notes, damage = notes, fault
    if hint == "fsmlib":
        return _guessed(source, hint, hint)
    if count := _COUNT.match(source.text):
        skip_title(source, *count.span(1))
        return _guessed(source, "table", "synchrowords' tables")
    if automaton := bare_list(source):
        return [automaton]
    raise (
        damage
        if "title" not in notes and _SIZES.match(next(source.lines())[1])
        else _unknown(source, "synchrowords' tables", damage)
    )


def _guessed(source: Source, format: str, name: str) -> list[Automaton]:
    try:
        return _all(source, _READERS[format])
    except FormatError as fault:
        if format == "kiss2" and (automaton := bare_list(source)):
            return [automaton]  # model learners call their edge lists .kiss
        raise (
            fault
            if "not deterministic" in str(fault) or UNKNOWN in str(fault)
            else _unknown(source, name, fault)
        ) from None


def _all(source: Source, reader: Reader) -> list[Automaton]:
    """One more than the limit is enough for a refusal."""
    return [automaton for automaton, _ in zip(reader(source), range(MAX_AUTOMATA + 1))]


def _unknown(source: Source, name: str, fault: FormatError) -> FormatError:
    return source.error(f"{UNKNOWN}; as {name}, {str(fault).removeprefix(source.name).lstrip(',: ')}")


_READERS: dict[str, Reader] = {
    "fado": read_fado,
    "dot": read_dot,
    "jflap": read_jflap,
    "kiss2": read_kiss2,
    "table": read_synchrowords,
    "fsmlib": read_fsmlib,
    "edges": read_edges,
    "arrows": read_arrows,
    "csv": _rows,
    "tsv": _rows,
}
