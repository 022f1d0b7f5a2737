"""Spellings that diagrams share: lists of letters, ranges and the empty word."""

import re
from collections.abc import Collection, Iterable, Sequence

from .builder import Edge, epsilon_move
from .limits import MAX_RANGE_LETTERS
from .source import Source, shown

EMPTY_WORD = re.compile(r"\$?(?:[εϵɛλΛ𝜀𝜖𝜆]|\\e|<eps(?:ilon)?>|[@\\]?(?:eps|(?:var)?epsilon|lambda))\$?", re.I)
_RANGE = re.compile(r"\[\w*(?:\w-\w+)(?:-\w+)*\]")
_BRACKET = re.compile(r"[(\[{](?!\s?[,/])|[)\]}]")
_OPENER = {")": "(", "]": "[", "}": "{"}
_LONGEST_RANGE = 200  # characters between the brackets


def masked(label: str) -> str:
    """The label with all that lies within matched brackets blanked, so that separators there are not found.

    A bracket that is followed by a separator is a letter itself, as in `(, )`.
    """
    opened: list[int] = []
    spans: list[tuple[int, int]] = []
    for bracket in _BRACKET.finditer(label):
        if bracket[0] not in _OPENER:
            opened.append(bracket.start())
        elif opened and label[opened[-1]] == _OPENER[bracket[0]]:
            start = opened.pop()
            while spans and spans[-1][0] > start:
                spans.pop()
            spans.append((start, bracket.end()))
    pieces, position = [], 0
    for start, end in spans:
        pieces += [label[position:start], "_" * (end - start)]
        position = end
    return "".join(pieces) + label[position:]


def cut(label: str, mask: str, separator: str) -> list[str]:
    """The pieces of the label between the places where its mask has the separator."""
    pieces, position = [], 0
    for piece in mask.split(separator):
        pieces.append(label[position : position + len(piece)])
        position += len(piece) + len(separator)
    return pieces


def split_list(source: Source, text: str, edge: Edge) -> list[str]:
    """The items of `a, b`. A comma within brackets, as in `f(x,y)`, separates nothing."""
    if "," not in text or text == "," or source.commas == "keep":
        return [text]
    if text[0] + text[-1] in ("{}", "[]") and not masked(text).strip("_"):
        if source.commas == "split":
            text = text[1:-1]
        else:
            choice = f'{shown(text)} is read as one letter; commas="split" reads it as a list'
            source.note("sets", choice, edge.line)
    mask = masked(text)
    for separator in (",", ", "):  # the second lets a comma be a letter, as in `a, ,`
        items = [item.strip() for item in cut(text, mask, separator)]
        if all(items) and (separator == "," or len(items) > 1):
            if len(items) > 1:
                note_commas(source, text, edge)
            return items
    raise source.error(
        f'the list {shown(text)} has an empty item (commas="keep" takes it as one letter)', edge.line
    )


def note_commas(source: Source, text: str, edge: Edge) -> None:
    if source.commas is None:
        choice = f'the comma in {shown(text)} is read as separating letters; commas="keep" does not split'
        source.note("commas", choice, edge.line)


def comma_advice(source: Source) -> str:
    return ' (labels were split at commas; commas="keep" does not split)' if "commas" in source.notes else ""


def letters_of(source: Source, items: Iterable[str], edge: Edge) -> list[str]:
    """The letters that the items of a label stand for. Refuses the empty word."""
    letters = []
    for item in items:
        if not item or (not source.literal and EMPTY_WORD.fullmatch(item)):
            raise epsilon_move(source, edge.tail, edge.line, item)
        if source.literal:
            letters.append(item)
        elif item.startswith("[^") and item.endswith("]"):
            cause = f"{shown(item)} needs an alphabet to be taken from (literal=True takes it as a letter)"
            raise source.error(cause, edge.line)
        elif len(item) <= _LONGEST_RANGE and _RANGE.fullmatch(item):
            choice = f"{shown(item)} is read as a range of letters; literal=True takes it as one letter"
            source.note("ranges", choice, edge.line)
            letters += expand_ranges(source, item[1:-1], "-", edge.line)
        else:
            letters.append(item)
    return letters


def expand_ranges(source: Source, items: Sequence[str], dash: str, line: int | None) -> list[str]:
    """The items, with each run `first, dash, last` replaced by the characters from first to last."""
    letters: list[str] = []
    position = 0
    while position < len(items):
        if position + 2 < len(items) and items[position + 1] == dash:
            first, last = items[position], items[position + 2]
            if len(first) != 1 or len(last) != 1 or first > last:
                raise source.error(f"{shown(first)} to {shown(last)} is not a range of characters", line)
            source.spend("letters in ranges", ord(last) - ord(first) + 1, MAX_RANGE_LETTERS, line)
            letters += map(chr, range(ord(first), ord(last) + 1))
            position += 3
        else:
            letters.append("-" if items[position] == dash else items[position])
            position += 1
    return letters


def first_edges(edges: Iterable[Edge]) -> dict[str, Edge]:
    """Each distinct label with the first edge that bears it, so that a label is parsed once."""
    first: dict[str, Edge] = {}
    for edge in edges:
        first.setdefault(edge.label, edge)
    return first


def check_words(source: Source, letters: Collection[str], declared: Collection[str] = ()) -> None:
    """For formats in which a label of several characters is a word, read one character at a time."""
    for letter in letters:
        if len(letter) > 1 and letter not in declared and not source.literal:
            if all(character in letters or character == " " for character in letter):
                raise source.error(
                    f"a transition reads the word {shown(letter)}, not one letter "
                    "(literal=True takes it as a letter)"
                )
            choice = f"{shown(letter)} is read as one letter, not as a word; literal=True confirms it"
            source.note("words", choice)
