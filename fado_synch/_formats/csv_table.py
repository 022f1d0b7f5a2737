"""Transition tables in CSV or TSV: a header of letters, and a row for each state."""

import re
from collections.abc import Iterator

import numpy as np

from .._core.automaton import Automaton, trusted
from .._core.errors import FormatError
from .._core.tables import MISSING
from .builder import epsilon_move, real_choice
from .csv_layout import Row, delimiters, find_table, unmarked
from .labels import EMPTY_WORD
from .source import Source, shown

_NO_TARGET = {"", "-", "--", "–", "—", "∅", "ø", "{}", "-1", "na", "n/a", "#n/a", "nan", "none", "null"}
_PROPERTY = re.compile(
    r"(?:is[ _]?)?(?:final|accept(?:ing)?|initial|start|output|notes?|remarks?|comments?)\??", re.I
)
_FLAGS = {"", "0", "1", "x", "*", "y", "n", "yes", "no", "true", "false"}
_FORMULA_OR_MARK = tuple("=+-@*>→#")


def needs_guard(name: str) -> bool:
    """Whether a spreadsheet or this reader would take the name for more than text.

    Such a name is written after an apostrophe, which the reader takes off again.
    """
    bare = name.lstrip("'")
    return bare.startswith(_FORMULA_OR_MARK) or bool(EMPTY_WORD.fullmatch(bare) or _PROPERTY.fullmatch(bare))


def read_csv(source: Source) -> Iterator[Automaton]:
    faults = []
    for delimiter in delimiters(source):
        notes = source.notes.copy()
        try:
            yield _automaton(source, *find_table(source, delimiter))
            return
        except FormatError as fault:
            faults.append(fault)
            source.notes = notes
    raise faults[0] if faults else source.error("no commas, semicolons or tabs divide the text into columns")


def _automaton(source: Source, header: Row, body: list[Row]) -> Automaton:
    states = _states(source, body)
    columns: dict[str, list[int]] = {}
    for place, title in enumerate(header.cells[1:], 1):
        cells = [row.cells[place] for row in body]
        if not title and not any(cells):
            continue
        if not title or _unguarded(title) in columns:
            cause = f"the letter {shown(title)} heads two columns" if title else "a column has no letter"
            raise source.error(cause, header.line)
        if not source.literal and _is_no_letter(source, title, cells, body, states):
            continue
        columns[_unguarded(title)] = [
            states[cell] if cell in states and cell[0] != "'" else _target(source, cell, row, title, states)
            for cell, row in zip(cells, body)
        ]
    table = np.array(list(columns.values()), np.int32).reshape(len(columns), len(states))
    is_linked = (table != MISSING).any(axis=0)
    if not is_linked.any():
        raise source.error("the table has no transitions")
    is_linked[table[table != MISSING]] = True
    if not is_linked.all():
        row = body[is_linked.argmin()]
        source.note(
            "isolated", f"{shown(row.cells[0])} is read as a state, though it is in no transition", row.line
        )
    return trusted(table, tuple(states), tuple(columns))


def _states(source: Source, body: list[Row]) -> dict[str, int]:
    targets = {cell for row in body for cell in row.cells[1:]}
    states: dict[str, int] = {}
    for line, (cell, *_) in body:
        name = _unguarded(cell if source.literal or cell in targets else unmarked(cell))
        if not name:
            raise source.error("the row names no state in its first cell", line)
        if name in states:
            raise source.error(f"a second row for the state {shown(name)}; a table has one for each", line)
        states[name] = len(states)
    return states


def _is_no_letter(
    source: Source, title: str, cells: list[str], body: list[Row], states: dict[str, int]
) -> bool:
    """Whether the column holds a property of the states, or is an empty one for epsilon moves."""
    if EMPTY_WORD.fullmatch(title):
        for cell, row in zip(cells, body):
            if cell in states or cell.lower() not in _NO_TARGET:
                raise epsilon_move(source, row.cells[0], row.line, title)
        return True
    if not _PROPERTY.fullmatch(title):
        return False
    if any(cell in states for cell in cells) and not all(cell.lower() in _FLAGS for cell in cells):
        return False
    source.note("columns", f"the column {shown(title)} is skipped; literal=True takes it as a letter")
    return True


def _target(source: Source, cell: str, row: Row, letter: str, states: dict[str, int]) -> int:
    """The state in a cell that is not just a state's name: `{q1}`, `q1/output`, `1.0`, or none."""
    if (name := _unguarded(cell)) in states:
        return states[name]
    if cell.lower() in _NO_TARGET:
        return MISSING
    inner = cell[1:-1].strip() if cell[0] + cell[-1] == "{}" else cell
    for name in (inner, unmarked(cell), cell.removesuffix(".0"), cell.partition("/")[0].strip()):
        if name in states and (cell.count("/") < 2 or name == inner):
            return states[name]
    several = list(dict.fromkeys(re.split(r"[\s,;|]+", inner)))
    if len(several) > 1 and all(name in states for name in several):
        raise real_choice(source, row.cells[0], letter, several, row.line)
    raise source.error(f"the target {shown(cell)} under {shown(letter)} is not a state with a row", row.line)


def _unguarded(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and needs_guard(cell) else cell
