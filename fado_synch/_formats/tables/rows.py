"""Delimited text as rows of cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from ..._core.errors import FormatError
from ..shared.source import Source, raw_lines, shown

# After this, names that look like another format are only names.
STATE_CORNER = re.compile(r"state[,;\t]", re.I)
TABLE_OPENING = re.compile(r"state([,;\t]).*\n.*\1", re.I)  # such a first line is no title
REMARKS = ("#", "//")
SAMPLE = 50  # rows that are looked at to find the separator and the header

_DELIMITERS = "\t;,|"
_INDEX_TITLES = ("", "#", "no", "no.", "index", "row", "unnamed: 0")
_SEPARATOR_LINE = re.compile(r'\s*"?sep=(.)"?[ ,;]*\n')  # Excel's
_QUOTED = re.compile(r'"[^"]*"')
_HASH_NAME = re.compile(r"^ *(#\S+)", re.M)
_COMMENT = re.compile(r" (#\S*)")
_KEPT_SPACE = "\ufeff"  # decoding has taken all of these out of the text


class Row(NamedTuple):
    line: int
    cells: tuple[str, ...]


def delimiters(source: Source) -> list[str]:
    """The separators that give the most rows of one width. None does in text that is not a table."""
    if declared := _SEPARATOR_LINE.match(source.text):
        return [declared[1]]
    scores = {}
    for delimiter in _DELIMITERS:
        widths = Counter(len(row.cells) for row in islice(rows_of(source, delimiter, is_quiet=True), SAMPLE))
        scores[delimiter] = max((count for width, count in widths.items() if width > 1), default=0)
    return [delimiter for delimiter, score in scores.items() if score == max(scores.values()) > 0]


def separators(source: Source) -> list[str]:
    """The delimiters, and then spaces, unless those mostly follow a delimiter."""
    found, lines = delimiters(source), list(islice(filter(None, raw_lines(source.text)), SAMPLE))
    padded = (sum(f"{each} " in line for line in lines) for each in found if each in ",;")
    return found if 2 * max(padded, default=0) > len(lines) else [*found, " "]


def rows_of(source: Source, delimiter: str, is_quiet: bool = False) -> Iterator[Row]:
    """The rows that are not empty. If it `is_quiet`, as for a sample, a fault only ends them."""
    lines = (line.rstrip(" ") + "\n" for line in raw_lines(source.text))
    if delimiter == " ":
        names = set(_HASH_NAME.findall(source.text)) if "#" in source.text else set()
        lines = (" ".join(_without_comment(line, names).split()) + "\n" for line in lines)
    declared = _SEPARATOR_LINE.match(source.text)
    skipped = declared[0].count("\n") if declared else 0
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter != " ")
    stripped = _with_kept_spaces if _KEPT_SPACE in source.text else str.strip
    try:
        for fields in reader:
            cells = tuple(map(stripped, fields))
            if any(cells) and reader.line_num > skipped:
                yield Row(reader.line_num, cells)
    except csv.Error as fault:
        if not is_quiet:
            raise source.error(f"broken CSV: {fault}", reader.line_num) from None


def _without_comment(line: str, names: set[str]) -> str:
    """Between spaces, # begins a comment, unless that word also begins a line."""
    starts = (found.start() for found in _COMMENT.finditer(line) if found[1] not in names)
    return line[: next(starts, None)] if "#" in line else line


def without_remarks(source: Source, rows: list[Row], width: int, is_table: bool = False) -> list[Row]:
    """A row that begins with # or // is a remark, unless it fills the columns and that cell is a name."""
    marks = "#" if is_table else REMARKS
    if not (remarks := [row for row in rows if row.cells[0].startswith(marks)]):
        return rows
    fitting = [row for row in remarks if 1 - is_table < filled(row) <= width <= len(row.cells)]
    names = {cell for row in rows if row.cells[0] not in REMARKS for cell in row.cells[1:]}
    names.update(cell[1:-1] for cell in _QUOTED.findall(source.text))
    kept = {row for row in fitting if row.cells[0] in names or source.literal}
    kept.update(row for row in remarks if is_table and (filled(row) > 1 or row.cells[0] in names))
    for line, cells in fitting:
        if (line, cells) not in kept and (cells[0] not in REMARKS or not names.isdisjoint(cells)):
            choice = f"the rows that begin with {shown(cells[0])} are skipped as remarks"
            source.note(f"remark {cells[0]}", f"{choice}; quotes or literal=True make it a name", line)
    return [row for row in rows if row in kept or not row.cells[0].startswith(marks)]


def columns_of(rows: Sequence[Row], width: int) -> list[list[str]]:
    """The first columns of rows that have at least so many cells."""
    cells = list(chain.from_iterable(row.cells[:width] for row in rows))
    return [cells[place::width] for place in range(width)]


def is_index(title: str, rows: Sequence[Row], place: int) -> bool:
    """Whether the column only numbers the rows, from 0 or from 1."""
    if title.lower() not in _INDEX_TITLES:
        return False
    cells = {cell for row in rows for cell in row.cells[place : place + 1]}
    return any(cells == set(map(str, range(start, start + len(rows)))) for start in (0, 1))


def listing(cells: Sequence[str]) -> str:
    return ", ".join(map(shown, cells[:20])) + f" and {len(cells) - 20:,} more" * (len(cells) > 20)


def keeping_quoted_spaces(text: str) -> str | None:
    """The text, marked so that `rows_of` strips no space inside quotes. None if it would strip none."""

    def marked(cell: re.Match[str]) -> str:
        return cell[0].replace(" ", _KEPT_SPACE) if " " in (cell[0][1], cell[0][-2]) else cell[0]

    changed = _QUOTED.sub(marked, text)
    return changed if changed != text else None


def _with_kept_spaces(field: str) -> str:
    return field.strip().replace(_KEPT_SPACE, " ")


def second_table(source: Source, line: int) -> FormatError:
    return source.error("a second table begins here; give each automaton a file of its own", line)


def filled(row: Row) -> int:
    """The width without the empty cells at the end."""
    width = len(row.cells)
    while width and not row.cells[width - 1]:
        width -= 1
    return width
