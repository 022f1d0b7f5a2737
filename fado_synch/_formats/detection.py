"""Tells a text's format from the way it begins."""

import re
from pathlib import PurePath

from .source import Source, shown

EXTENSIONS = {
    ".fado": "fado",
    ".fa": "fado",
    ".dot": "dot",
    ".gv": "dot",
    ".jff": "jflap",
    ".jflap": "jflap",
    ".kiss": "kiss2",
    ".kiss2": "kiss2",
    ".csv": "csv",
    ".tsv": "tsv",
    ".npy": "npy",
}

_OPENINGS = {
    "fado": re.compile(r"@(?:DFA|NFA|Transducer|SST|SSFA)", re.I),
    "dot": re.compile(r"(?:strict\s+)?(?:digraph(?![\w,;])|graph\b[^{,;]{0,200}\{)", re.I),
    "jflap": re.compile(r"<(?:\?xml|!|structure)"),
    "kiss2": re.compile(r"\.(?:[iopsr]|ilb|ob|model|inputs|outputs|start_kiss|kiss|type)(?!\S)", re.I),
    "table": re.compile(r"[0-9]+[ \t\xa0]+[0-9][-0-9 \t\xa0]*(?:#|$)", re.M),
}
_FILLER = re.compile(r"\s+|(?:#|//).*|/\*[\s\S]*?\*/")


def extension(name: str) -> str:
    return PurePath(name.lower().removesuffix(".gz")).suffix


def detect(source: Source, given: str | None) -> str | None:
    """The format to read the text in, or None if it shows none. Drops a title line from the text.

    A transition table in CSV has no opening of its own, so it is never the answer without a hint.
    """
    text, hint = source.text, given or EXTENSIONS.get(extension(source.name))
    start = _skip_filler(text, 0)
    if start == len(text):
        raise source.error(
            "the file is empty" if text.isspace() or not text else "the file has only comments"
        )
    if given in ("csv", "tsv"):
        return given
    found = _opening_at(text, start, hint)
    title_end = text.find("\n", start)
    if found is None and title_end >= 0 and hint not in ("csv", "tsv") and "\t" not in text[start:title_end]:
        found = _opening_at(text, _skip_filler(text, title_end), hint)
        if found is not None and given in (None, found):
            title, line = text[start:title_end].strip(), text.count("\n", 0, start) + 1
            source.note("title", f"{shown(title)} is skipped as a title", line)
            source.text = text[:start] + text[title_end:]
    return given or found or hint


def _opening_at(text: str, start: int, hint: str | None) -> str | None:
    found = next((name for name, opening in _OPENINGS.items() if opening.match(text, start)), None)
    # Numbers between tabs may be the header of a TSV table, after its empty corner cell.
    if found == "table" and "\t" in text[start : text.find("\n", start)]:
        if hint in ("csv", "tsv") or text[start - 1 : start] == "\t":
            return None
    return found


def _skip_filler(text: str, position: int) -> int:
    while filler := _FILLER.match(text, position):
        position = filler.end()
    return position
