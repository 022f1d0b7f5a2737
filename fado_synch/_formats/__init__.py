"""Reads and writes the field's file formats. docs/formats.md is the reference."""

import gc
import os
import warnings
from collections.abc import Iterator
from typing import IO, Literal, get_args

from .._core.arguments import check_choice
from .._core.automaton import Automaton
from .._core.errors import FormatError
from .csv_layout import delimiters
from .csv_table import read_csv
from .decoding import clean_text, load
from .detection import detect
from .dot import read_dot
from .fado import read_fado
from .jflap import read_jflap
from .kiss2 import read_kiss2
from .limits import MAX_AUTOMATA
from .numeric import NPY_MAGIC, read_npy, read_synchrowords
from .saving import write
from .source import Source

__all__ = ["read", "write"]

_TEXT_READERS = {
    "fado": read_fado,
    "dot": read_dot,
    "jflap": read_jflap,
    "kiss2": read_kiss2,
    "table": read_synchrowords,
    "csv": read_csv,
    "tsv": read_csv,
}
Format = Literal["fado", "dot", "jflap", "kiss2", "table", "csv", "tsv", "npy"]
Commas = Literal["split", "keep"]
Outputs = Literal["drop", "keep"]
Alphabet = Literal["used", "declared"]
CHOICES = {
    "format": get_args(Format),
    "commas": get_args(Commas),
    "outputs": get_args(Outputs),
    "alphabet": get_args(Alphabet),
}
_UNKNOWN = "not a known format (FAdo, DOT, JFLAP, KISS2, a table of numbers, CSV or .npy)"


def read(
    path: str | os.PathLike[str] | IO,
    format: Format | None = None,
    *,
    encoding: str | None = None,
    commas: Commas | None = None,
    outputs: Outputs | None = None,
    alphabet: Alphabet | None = None,
    literal: bool = False,
    reduced: bool = False,
) -> list[Automaton]:
    """The automata in a file, given by its path or as an open file. They may be partial.

    The content shows the format; `format` overrides it with "fado", "dot", "jflap", "kiss2",
    "table", "csv", "tsv" or "npy". Outputs, initial and final states are left out.

    An ambiguous spelling is read by a fixed rule, with a `UserWarning`. These settle it instead:

    - `encoding`: that of a text file with no byte-order mark, if it is not UTF-8.
    - `commas`: "split" reads the label `a,b` as two letters, "keep" as one.
    - `outputs`: "drop" reads the DOT label `a/x` as the letter a, "keep" as one letter.
    - `alphabet`: "declared" keeps the letters that no transition uses, "used" does not.
    - `literal`: take `λ`, `[a-z]`, a word and the like as plain names.

    Time and memory are linear in the file and its tables. Raises `OSError` if the file cannot be read,
    and `FormatError` if it is in no known format, is not deterministic or passes a limit.
    """
    for keyword, value in zip(CHOICES, (format, commas, outputs, alphabet)):
        check_choice(keyword, value, (None, *CHOICES[keyword]))
    if encoding is not None:
        _check_encoding(encoding)
    source = Source(
        _name(path), commas=commas, outputs=outputs, alphabet=alphabet, literal=literal, reduced=reduced
    )
    if isinstance(path, str | bytes | os.PathLike):
        with open(path, "rb") as stream:
            data = load(stream, source)
    else:
        data = load(path, source)
    automata = []
    # Readers make many small objects that all stay alive, so the collector would only go over them again.
    collecting = gc.isenabled()
    gc.disable()
    try:
        for automaton in _automata(source, data, format, encoding):
            source.spend("automata", 1, MAX_AUTOMATA)
            automata.append(automaton)
    except FormatError as fault:
        if "encoding" not in source.notes:
            raise
        raise FormatError(f'{fault} (the text is not UTF-8; encoding="NAME" says what it is)') from None
    finally:
        if collecting:
            gc.enable()
    if not automata:
        raise source.error("the file holds no automaton")
    for note in source.notes.values():
        warnings.warn(note, stacklevel=2)
    return automata


def _check_encoding(encoding: str) -> None:
    try:
        "a".encode(encoding)
    except (LookupError, UnicodeError):
        raise ValueError(f"{encoding!r} is not a known text encoding") from None


def _name(path: object) -> str:
    if isinstance(path, str | bytes | os.PathLike):
        return os.fsdecode(path)
    if not hasattr(path, "read"):
        raise TypeError(f"expected a path or an open file, not {type(path).__name__}")
    return str(getattr(path, "name", "<stream>"))


def _automata(
    source: Source, data: bytes | str, format: str | None, encoding: str | None
) -> Iterator[Automaton]:
    if isinstance(data, bytes) and (format == "npy" or (format is None and data.startswith(NPY_MAGIC))):
        yield from read_npy(source, data)
        return
    source.text = clean_text(data, encoding, source)
    if (found := detect(source, format)) in _TEXT_READERS:
        yield from _TEXT_READERS[found](source)
    elif format is not None or not delimiters(source):
        raise source.error(_UNKNOWN)
    else:
        # Only its being whole and consistent shows that a text is a transition table.
        try:
            yield from read_csv(source)
        except FormatError as fault:
            cause = str(fault).removeprefix(source.name).lstrip(",: ")
            raise source.error(f"{_UNKNOWN}; as CSV, {cause}") from None
