"""The layout of an edge list: one transition to a row, with or without a header."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress, islice
from typing import NamedTuple

from ..labels.inference import Hints
from ..labels.readings import Fit, Reading
from ..shared.builder import unspecified_output
from ..shared.source import Source, shown
from ..tables.cells import NO_TARGET, unmarked, without_last_mark
from ..tables.layout import LETTER, OUTPUT, SKIP, STATE, TARGET, Column, Layout, Role
from ..tables.reader import diagram_of
from ..tables.rows import (
    REMARKS,
    TABLE_OPENING,
    Row,
    columns_of,
    is_index,
    listing,
    rows_of,
    second_table,
    separators,
    without_remarks,
)

TEXTBOOK, LETTER_LAST = (STATE, LETTER, TARGET), (STATE, TARGET, LETTER)  # the second is OpenFst's

# In each list, the words further left are preferred: `state` may also head a column of targets.
_TITLES = (
    "from source src origin present current cur ps old tail start begin state",
    "letter input symbol label event trigger in char character read sym on action transition",
    "to target dest destination dst tgt next ns new head end successor",
)
_RANKS = [{word: rank for rank, word in enumerate(words.split())} for words in _TITLES]
_NOUN = re.compile(r"(?<=\w)(?:state|node|symbol|letter|id)$|^state(?=\w)")
# Longer titles, such as `Coin Input` and `Next State (Q+)`, are known by one of their words.
_WORDS = {
    OUTPUT: re.compile(r"\b(?:outputs?|response)\b|^(?:out|z|olabel)(?: ?(?:symbol|letter))? ?\d*$"),
    LETTER: re.compile(r"\b(?:inputs?|letter|symbol|event|trigger)\b|^x$"),
    TARGET: re.compile(r"\b(?:next|new|target|destination|ns)\b"),
    STATE: re.compile(r"^(?:state|ps)\b|\b(?:present|current|source|from)\b"),
}
_DECIMAL = re.compile(r"[0-9]+\.0")
_SAMPLE = 20  # rows among which the header is looked for


class Header(NamedTuple):
    delimiter: str
    row: Row
    places: tuple[int, ...]  # of the state, the letter and the target

    @property
    def is_sure(self) -> bool:
        """`state,on,from,to` and `state,input,next` may head a table, but `next state` is no letter."""
        first, state, target = (self.row.cells[at].lower() for at in (0, *self.places[::2]))
        has_sources = state.startswith(("from", "source", "src")) and first not in ("state", "ps")
        is_plain = first != "state" or _short_titles(self.row.cells) is not None
        return is_plain and (has_sources or target == "ns" or target.endswith("state"))


def headed_list(source: Source) -> Layout | None:
    """The edge list under a header that names its columns, if there is one."""
    if not (found := find_header(source)):
        return None
    delimiter, header, places = found
    titles, width = header.cells, len(header.cells)
    rows = [row for row in rows_of(source, delimiter) if row.line != header.line]
    rows = without_remarks(source, rows, width)
    if _is_transition(source, header, [row for row in rows if row.cells != titles]):
        return None
    body = []
    for line, cells in rows:
        if line < header.line:
            source.note_title(line, delimiter.join(cells).strip(delimiter))
        elif cells == titles:
            raise second_table(source, line)
        elif len(cells) < (width if delimiter == " " else max(places) + 1) or any(cells[width:]):
            raise source.error(f"the header has {width} cells, but this row has {len(cells)}", line)
        else:
            body.append(Row(line, cells + ("",) * (width - len(cells))))
    named = dict(zip(places, TEXTBOOK))
    others = [OUTPUT if _role_by_words(title) == OUTPUT else SKIP for title in titles]
    roles = [named.get(at, role) for at, role in enumerate(others)]
    skipped = [at for at in range(width) if roles[at] == SKIP and any(row.cells[at] for row in body)]
    if left_out := [titles[at] for at in skipped if not is_index(titles[at], body, at)]:
        stated = ",".join(role.kind for role in roles)
        choice = f'these columns are skipped: {listing(left_out)}; the roles are columns="{stated}"'
        source.note("others", f"{choice}, which you can confirm or change", header.line)
    return edge_layout(source, body, roles)


def find_header(source: Source) -> Header | None:
    """The row that names the columns. Only titles may come before it."""
    for delimiter in separators(source):
        most = 1 if delimiter == " " and TABLE_OPENING.match(source.text) else _SAMPLE
        for row in islice(rows_of(source, delimiter, is_quiet=True), most):
            if places := titled_columns(row.cells):
                return Header(delimiter, row, places)
            if delimiter != " " and sum(map(bool, row.cells)) > 2 and not row.cells[0].startswith(REMARKS):
                break
    return None


def bare_list(source: Source, is_sure: bool = False) -> Layout | None:
    """The edge list in rows of three fields, if the rows show that they are one."""
    for delimiter in separators(source):
        if not any(map(_is_triple, islice(rows_of(source, delimiter, is_quiet=True), _SAMPLE))):
            continue
        rows = without_remarks(source, list(rows_of(source, delimiter)), 3)
        title = rows.pop(0) if len(rows) > 2 and is_title(rows[0], rows[1:]) else None
        if not rows or not all(map(_is_triple, rows)):
            continue
        if roles := shown_order(source, rows, is_sure, has_title=bool(title)):
            if title:
                source.note_title(title.line, delimiter.join(title.cells))
            return edge_layout(source, rows, roles)
    if is_sure:
        raise source.error("an edge list has three fields on each line, or a header such as 'from,letter,to'")
    return None


def titled_columns(titles: Sequence[str]) -> tuple[int, ...] | None:
    """The places of the state, the letter and the target."""
    if not 3 <= len(titles) <= 12:
        return None
    roles = list(map(_role_by_words, titles))
    is_clear = all(roles.count(role) == 1 for role in TEXTBOOK)
    return _short_titles(titles) or (tuple(map(roles.index, TEXTBOOK)) if is_clear else None)


def _short_titles(titles: Sequence[str]) -> tuple[int, ...] | None:
    words = [_NOUN.sub("", re.sub(r"[\W_]", "", title[:40].lower())) for title in titles]
    if not all(any(word in ranks for word in words) for ranks in _RANKS):
        return None
    return tuple(min(range(len(words)), key=lambda at: ranks.get(words[at], len(ranks))) for ranks in _RANKS)


def _role_by_words(title: str) -> Role:
    """`Current Input` is a letter, but `Next state (input 0)` has two roles, and so none."""
    words = " ".join(re.split(r"[\W_]+|(?<=put)(?=symbol|letter|\d)", title[:60].lower())).strip()
    roles = [role for role, pattern in _WORDS.items() if pattern.search(words)]
    return roles[0] if roles and roles[1:] in ([], [STATE]) else SKIP


def shown_order(source: Source, rows: Sequence[Row], is_sure: bool, has_title: bool) -> Sequence[Role] | None:
    """Targets are states, and letters are not. Where both are numbers, the order that fits best is taken."""
    tails = [unmarked(row.cells[0]) for row in rows]
    states, repeats = set(tails), len(set(tails)) < len(tails)
    is_numeric = all(row.cells[1].isdigit() for row in rows)
    second, third = (sum(row.cells[at] in states for row in rows) for at in (1, 2))
    if not second and (is_sure or 2 * third >= len(rows) or (repeats and third)):
        return TEXTBOOK
    if not third and second and (is_sure or repeats):
        orders = [LETTER_LAST]
    elif not is_sure and not (repeats and (is_numeric or not has_title)):
        return None  # it may be a table with a row repeated
    else:
        copy, plain = replace(source, notes={}), Reading("keep", "keep", "names")
        diagrams = {each: diagram_of(copy, edge_layout(copy, rows, each)) for each in (TEXTBOOK, LETTER_LAST)}
        orders = [order for order in diagrams if diagrams[order].fit(plain) == Fit.COMPLETE]
        if not orders and (is_sure or (is_numeric and len(rows) > 3 and 2 * third > len(rows))):
            orders = [TEXTBOOK]
    if not orders:
        return None
    taken = ", ".join(role.kind for role in orders[0][1:])
    other = "from to letter" if orders[0] == TEXTBOOK else "from letter to"
    choice = f"each line is read as state, {taken}; a header such as '{other}' gives another order"
    source.note("order", choice, rows[0].line)
    return orders[0]


def _is_transition(source: Source, header: Row, others: Sequence[Row]) -> bool:
    """Whether a row such as `start read end` only sounds like a header: then its names come again."""
    if not _is_triple(header):
        return False
    triples = list(filter(_is_triple, others))
    states = Counter(cell for row in triples for cell in {row.cells[0], row.cells[2]})
    tail, letter, head = header.cells[:3]
    known = (tail in states) + (head in states)
    if known + any(row.cells[1] == letter for row in triples) > 1:
        return True
    if any(states[row.cells[0]] > 1 for row in triples if row.line < header.line):
        return True  # what stands above it is no title
    if known:
        choice = f"{shown(' '.join(header.cells[:3]))} is read as the header"
        advice = "below a header such as 'from letter to' it is a transition"
        source.note("header", f"{choice}; {advice}", header.line)
    return False


def _is_triple(row: Row) -> bool:
    return len(row.cells) >= 3 and not any(row.cells[3:]) and all(row.cells[:2])


def is_title(first: Row, rows: Sequence[Row]) -> bool:
    """A title, or a header in words that are not known, has nothing that comes again."""
    if "".join(first.cells).isdigit():
        return False
    if not _is_triple(first):
        return True
    names = set(first.cells[:3])
    return all(names.isdisjoint(row.cells) for row in rows)


def plain_letters(**sure: str) -> Hints:
    return Hints(sure={"commas": "keep", "labels": "names", **sure}, may_have_outputs=bool(sure))


def edge_layout(source: Source, rows: Sequence[Row], roles: Sequence[Role]) -> Layout:
    """The states lose their marks, and a target that stands for none becomes empty."""
    columns: list[Column] = [*columns_of(rows, len(roles))]
    state, target = roles.index(STATE), roles.index(TARGET)
    tails, heads, names = columns[state], columns[target], set(columns[target])
    if "" in tails:
        raise source.error("the row names no state", rows[tails.index("")].line)
    bare = {} if source.literal else {tail: unmarked(tail) for tail in set(tails) - names}
    known = names.union(bare.values())
    for cell, name in sorted(bare.items()):
        if name != (shorter := without_last_mark(name)) and shorter in known and name not in names:
            source.note("marks", f"{shown(cell)} is read as {shown(shorter)}; literal=True keeps them apart")
            bare[cell] = shorter
    tails = [bare.get(tail, tail) for tail in tails]
    # A spreadsheet writes 1.0 in a column that has an empty cell.
    if (dotted := [name for name in names if "." in name]) and all(map(_DECIMAL.fullmatch, dotted)):
        tails, heads = ([cell.removesuffix(".0") for cell in cells] for cells in (tails, heads))
    missing = {head for head in names if head.lower() in NO_TARGET}.difference(tails)
    words = {head for head in missing if head == "⊥" or (head.isalpha() and head.isascii())}  # may be names
    if source.literal:
        missing -= words
    elif words:
        choice = f"the target {listing(sorted(words))} is read as none"
        source.note("missing", f"{choice}; literal=True takes it as a state")
    columns[state], columns[target] = tails, ["" if head in missing else head for head in heads]
    outputs = [at for at, role in enumerate(roles) if role == OUTPUT]
    for at in outputs:
        columns[at] = [cell or None for cell in columns[at]]
    given = dict.fromkeys(cell for at in outputs for cell in compress(columns[at], columns[target]))
    return Layout(roles, columns, [row.line for row in rows], unspecified_output(source, given))
