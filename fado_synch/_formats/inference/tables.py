"""The layout of a transition table: a header of letters and a row for each state, or the other way round."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ..._core.errors import FormatError
from ..shared.source import Source, shown
from ..tables.cells import NO_TARGET, PAIR, PROPERTY, unguarded, unmarked, without_last_mark
from ..tables.layout import STATE, Column, Layout, Role
from ..tables.rows import SAMPLE, Row, columns_of, listing
from .columns import doubtful_outputs, holds_no_targets, names_in, roles_of
from .edge_lists import titled_columns
from .header import CORNER, SHORT_CORNERS, check_header, find_table, state_column_first

Table = tuple[Row, list[Row]]  # the header and the rows, with the states in the first column

_LETTERS_CORNER = re.compile(r"(?:letters?|inputs?|symbols?|events?|Σ)(?: ?[/\\].*)?", re.I)
_LETTERS_BELOW = re.compile(r"letters?|.*\\.*", re.I)  # `input` may also be the title of the header
_STATE_COLUMNS = 4  # the states are looked for in so many of the first columns


def usual_table(source: Source, delimiter: str) -> Layout:
    """A table with a row for each state, and with no columns but known ones."""
    titles, header, body = find_table(source, delimiter)
    if named := titled_columns(header.cells):
        if all(row.cells[0].isdigit() for row in body):  # only among numbers can letters pass for targets
            choice = f"{shown(header.cells[named[2]])} is read as a letter of a table"
            source.note("edges", f'{choice}; format="edges" reads a transition from each row', header.line)
    header, body = _picked(header, body, state_column_first(source, header, body))
    check_header(source, titles, header, body)
    corner, *letters = header.cells
    if _LETTERS_CORNER.fullmatch(corner):
        names = {*map(unmarked, letters)} & {unmarked(row.cells[0]) for row in body}
        cells = {cell for row in body for cell in row.cells[1:] if cell.lower() not in NO_TARGET}
        if cells and all(not names.isdisjoint(names_in(cell)) for cell in cells):  # it reads both ways
            choice = f"a state, though the first column is headed {shown(corner)}"
            choice += "; the title 'state' confirms it, and 'letter' makes it a letter"
            if is_turned := _LETTERS_BELOW.fullmatch(corner):
                choice = "a letter; the title 'state' makes it a state"
            source.note("rows", f"each row is read as {choice}", header.line)
            header, body = _turned(header, body) if is_turned else (header, body)
    return _inferred(source, header, body)


def transposed_table(source: Source, delimiter: str) -> Layout | None:
    """Most targets are in the header, and not in the first column."""
    try:
        _, header, body = find_table(source, delimiter)
    except FormatError:
        return None
    corner, *states = header.cells
    across, down = set(map(unmarked, states)), {unmarked(row.cells[0]) for row in body}
    has_letters = _LETTERS_CORNER.fullmatch(corner)
    is_titled = CORNER.fullmatch(corner) or corner.lower() in SHORT_CORNERS
    if corner and not has_letters and not (is_titled and across.isdisjoint(down)):
        return None
    cells = [cell for row in body[:SAMPLE] for cell in row.cells[1:SAMPLE] if cell.lower() not in NO_TARGET]
    in_header = sum(not across.isdisjoint(names_in(cell)) for cell in cells)
    in_column = sum(not down.isdisjoint(names_in(cell)) for cell in cells)
    is_enough = 2 * in_header > len(cells) or (has_letters and in_header)
    if not is_enough or (in_header <= in_column and len(across) <= len(down)):
        return None
    if not has_letters:
        choice = "each row is read as a letter, and each column as a state"
        source.note("rows", f"{choice}; the title 'letter' in the corner confirms it", header.line)
    return _inferred(source, *_turned(header, body))


def _turned(header: Row, body: list[Row]) -> Table:
    letters, *rows = zip(header.cells, *(row.cells for row in body))
    return Row(header.line, ("", *letters[1:])), [Row(header.line, row) for row in rows]


def table_with_other_columns(source: Source, delimiter: str) -> Layout | None:
    """The states are in the column that holds most of the names in the others."""
    try:
        titles, header, body = find_table(source, delimiter)
    except FormatError:
        return None
    columns = columns_of(body, len(header.cells))
    counts = {}
    titled = [place for place, title in enumerate(header.cells) if title and CORNER.fullmatch(title)]
    for place in titled[:1] or range(len(columns))[:_STATE_COLUMNS]:
        names = set(map(unmarked, column := columns[place]))
        if len(names) == len(column) and "" not in names:
            others = (cell for other in columns if other is not column for cell in other[:SAMPLE])
            counts[place] = sum(not names.isdisjoint(names_in(cell)) for cell in others)
    has_second_header = not body[0].cells[0] and "" in header.cells[1:]
    if source.literal or has_second_header or not any(counts.values()):
        return None
    first = max(counts, key=counts.__getitem__)
    states = set(map(unmarked, columns[first]))
    rest = (at for at in range(len(columns)) if at != first)
    skipped = [at for at in rest if holds_no_targets(header.cells[at], columns[at], states, at < first)]
    if not skipped:
        return None
    listed = listing([header.cells[place] for place in skipped])
    choice = f"the states are read from the column {shown(header.cells[first])}"
    source.note("others", f"{choice}, and these columns are skipped as no letters: {listed}", header.line)
    header, body = _picked(header, body, [first, *sorted({*range(len(columns))} - {first, *skipped})])
    check_header(source, titles, header, body)
    return _inferred(source, header, body)


def _picked(header: Row, body: list[Row], places: list[int]) -> Table:
    if places != list(range(len(header.cells))):
        header, *body = (Row(line, tuple([cells[at] for at in places])) for line, cells in (header, *body))
    return header, body


def _inferred(source: Source, header: Row, body: list[Row]) -> Layout:
    columns = columns_of(body, len(header.cells))
    states = set(names := _state_names(source, columns, 0))
    places = [at for at, title in enumerate(header.cells) if at and not PROPERTY.fullmatch(title)]
    pairs = _pairs(source, [columns[at] for at in places], states, header.cells[0].lower() == "ps")
    targets = [[pairs.get(cell, [cell])[0] for cell in column] for column in columns] if pairs else columns
    roles = roles_of(source, header, body, targets, states)
    layout = _with_pairs_cut(roles, [names, *columns[1:]], body, pairs)
    return replace(layout, output_fault=doubtful_outputs(source, header, roles))


def table_layout(source: Source, columns: list[list[str]], body: list[Row], roles: list[Role]) -> Layout:
    """The layout of a table whose roles are known."""
    place = roles.index(STATE)
    columns[place] = _state_names(source, columns, place)
    targets = [column for column, role in zip(columns, roles) if role.kind == "target"]
    return _with_pairs_cut(roles, columns, body, _pairs(source, targets, set(columns[place]), False))


def _state_names(source: Source, columns: list[list[str]], place: int) -> list[str]:
    """Marks are left out, unless a target has them too. One after a name is left out only if need be."""
    names = columns[place]
    marked = {cell for cell in names if without_last_mark(unmarked(cell)) != cell and not source.literal}
    if not marked and "'" not in source.text:
        return names
    cells = set().union(*columns[:place], *columns[place + 1 :]) if marked else set()
    names = [unguarded(unmarked(cell) if cell in marked and cell not in cells else cell) for cell in names]
    others = set(map(unguarded, filter(None, cells))).difference(names)
    unknown = {name for cell in others for name in names_in(cell)}.difference(names)
    shorter = zip(names, map(without_last_mark, names))
    return [bare if bare in unknown and name not in cells else name for name, bare in shorter]


def _pairs(
    source: Source, columns: Sequence[Column], states: set[str], is_textbook: bool
) -> dict[str, list[str]]:
    """The next state and the output in each cell `B,0`. Every cell must have both, or be empty."""
    if source.outputs == "keep" or not any("," in "".join(column) for column in columns):
        return {}
    pairs = {}
    for cell in set().union(*columns):
        is_state = unguarded(cell) in states
        if (pair := PAIR.fullmatch(cell)) and not is_state:
            pairs[cell] = [pair[1].strip(), pair[2].strip()]
        elif is_state or cell.lower() not in NO_TARGET:
            return {}
    outputs = {output for _, output in pairs.values()}
    if source.outputs is None and not outputs.isdisjoint(states):
        # They may be an NFA's two targets, which are never the same, and hardly always 0 or 1.
        is_few = (len(states) > 2 or is_textbook) and outputs <= {"0", "1", "-"}
        if not is_few and not any(target == output for target, output in pairs.values()):
            return {}
        choice = f"{shown(min(pairs))} is read as next state and output"
        source.note("cells", f'{choice}; outputs="drop" confirms it')
    return pairs


def _with_pairs_cut(
    roles: list[Role], columns: list[list[str]], body: list[Row], pairs: dict[str, list[str]]
) -> Layout:
    for place, (kind, letter) in enumerate(roles[:] if pairs else ()):
        if kind == "target":
            cut = [pairs.get(cell, [cell, ""]) for cell in columns[place]]
            columns[place], outputs = map(list, zip(*cut))
            roles.append(Role("output", letter))
            columns.append(outputs)
    return Layout(roles, columns, [row.line for row in body])
