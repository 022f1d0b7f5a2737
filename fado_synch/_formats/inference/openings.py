"""Tells a text's format from the way it begins."""

import re
from pathlib import PurePath

from ..shared.source import Source
from ..tables.rows import STATE_CORNER, TABLE_OPENING
from .edge_lists import titled_columns
from .other_formats import refuse_other_formats

Span = tuple[int, int]

EXTENSIONS = {f".{name}": name for name in ("fado", "dot", "jflap", "kiss2", "csv", "tsv", "npy", "tikz")}
EXTENSIONS |= {".fa": "fado", ".gv": "dot", ".jff": "jflap", ".kiss": "kiss2", ".blif": "kiss2"}
EXTENSIONS |= {".fsm": "fsmlib", ".tex": "tikz"}

_GAP, _BREAK = r"[ \t\xa0]+", r"[ \t\xa0]*(?:#.*)?\n\s*"
_OPENINGS = {
    "fado": re.compile(r"@(?:DFA|NFA|Transducer|SST|SSFA)", re.I),
    "dot": re.compile(
        r"(?:strict(?:\s|/\*[^*]*\*/|//.*\n)+)?(?:digraph(?![\w,;])|graph\b[^{,;]{0,200}\{)", re.I
    ),
    "jflap": re.compile(r"<(?:\?xml|!|structure)"),
    "kiss2": re.compile(r"\.(?:[iopsr]|ilb|ob|model|inputs|outputs|start_kiss|kiss|type)(?!\S)", re.I),
    "arrows": re.compile(r'\w[^\n\t,;"]{0,80}?(?:--(?![->])| -(?=\w+->)).{1,1000}->[^\n]{0,80}\w'),
    # As synchrowords' K and N, these would be no state, or one state and a target past it.
    "fsmlib": re.compile(rf"(?:[1-9]|10){_GAP}[01]{_BREAK}[1-9]\d*{_GAP}\d+{_GAP}\d+{_BREAK}\d+{_BREAK}\d"),
    "table": re.compile(rf"[0-9]+(?:{_GAP}|{_BREAK})[0-9][-0-9 \t\xa0]*(?:#|$)", re.M),
}
_FILLER = re.compile(r"\s+|(?:#|//).*|/\*[\s\S]*?\*/")
_NO_NUMBERS = re.compile(r"^[-0-9 \t\xa0]*(?:[^-0-9.,#\s])", re.M)


def extension(name: str) -> str:
    return PurePath(name.lower().removesuffix(".gz")).suffix


def detect(source: Source) -> tuple[str | None, Span | None]:
    """The format that the text shows, if it shows one, and the place of a title line above that.

    Tables in CSV and lists of triples have no opening of their own.
    """
    text, given = source.text, source.format
    hint = given or EXTENSIONS.get(extension(source.name))
    start = _skip_filler(text, 0)
    if start == len(text):
        raise source.error("the file has only comments" if text.strip() else "the file is empty")
    if given in ("csv", "tsv"):
        return None, None
    if given is None and not STATE_CORNER.match(text):
        refuse_other_formats(source, start)
    end = text.find("\n", start)
    if (found := _opening_at(text, start, hint)) or end < 0 or hint in ("csv", "tsv"):
        return found, None
    found = None if TABLE_OPENING.match(text) else _opening_at(text, _skip_filler(text, end), hint)
    words = re.split(r"[\s,;]+", text[start:end].strip(), maxsplit=20)
    has_tabs = "\t" in text[start:end] and (found != "arrows" or STATE_CORNER.match(text))
    if has_tabs or (found == "table" and titled_columns(words)):
        return None, None  # it is a header
    return found, (start, end) if found and given in (None, "edges" if found == "arrows" else found) else None


def skip_title(source: Source, start: int, end: int) -> None:
    text = source.text
    source.note_title(text.count("\n", 0, start) + 1, text[start:end].strip())
    source.text = text[:start] + text[end:]


def _opening_at(text: str, start: int, hint: str | None) -> str | None:
    found = next((name for name, opening in _OPENINGS.items() if opening.match(text, start)), None)
    if found != "table":
        return found
    # Numbers between tabs may be the header of a TSV table, after its empty corner cell.
    has_tabs = "\t" in text[start : text.find("\n", start)]
    if has_tabs and (hint in ("csv", "tsv") or text[start - 1 : start] == "\t"):
        return None
    # One stray word is damage, but more show another format that begins with numbers.
    strays = _NO_NUMBERS.finditer(text, start, start + 2**16)
    return None if next(strays, None) and next(strays, None) else found


def _skip_filler(text: str, position: int) -> int:
    while filler := _FILLER.match(text, position):
        position = filler.end()
    return position
