"""The command `generate`: a member of a named family, or automata from a random model."""

import inspect
import math
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from typing import Any, get_args

import numpy as np

import fado_synch

from .. import families
from .._core.automaton import Automaton, trusted
from .._core.errors import FormatError
from .._core.tables import MISSING
from .._core.types import Model
from .._formats.shared.source import MAX_AUTOMATA, MAX_ENTRIES
from .._formats.writer import WRITTEN_FORMATS, letter_names, pieces, written_format
from .files import READING_OPTIONS, STANDARD, add_reading_flags, read_file, refuse_overwriting, write_file
from .messages import Status, with_flags
from .values import whole_number

SUMMARY = "write an automaton of a named family or a random model"
MODELS = get_args(Model)
NAMES = (*families.__all__, *MODELS)

_FLAGS = ("-n", "-k", "-c", "--order", "--length", "--count", "--seed", "--of")
_NEEDED = ("n", "c", "order", "length", "of")


def add_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    names = ", ".join(NAMES)
    add("name", choices=NAMES, type=lambda name: name.replace("-", "_"), metavar="NAME", help=names)
    add("-n", "--n", type=whole_number(1), help="the number of states")
    add("-k", "--k", type=whole_number(1), help="the number of letters of a model or de_bruijn (default: 2)")
    add("-c", "--c", type=whole_number(0), help="the missing transitions of partial_cerny")
    add("--order", type=whole_number(0), metavar="N", help="the order of de_bruijn")
    add("--length", type=whole_number(0), metavar="N", help="the states that with_tail adds")
    add("--of", nargs="+", metavar="FILE", help="product's factors, lift's base, or cores for with_tail")
    add("--count", type=whole_number(1), metavar="N", help="how many automata of a model (default: 1)")
    add("--seed", type=whole_number(0), metavar="N", help="makes a model or lift repeatable")
    add("--format", choices=WRITTEN_FORMATS, help="default: by the output's extension, else fado")
    add("-o", "--output", default=STANDARD, metavar="FILE", help="default: standard output")
    add_reading_flags(parser, "--of-format")


def run(options: Namespace) -> Status:
    format = written_format(options.output, options.format)
    if format in ("csv", "tsv") and (options.count or 1) > 1:
        raise ValueError(f"a {format} file holds one automaton; choose another --format for --count")
    _check_flags(options)
    refuse_overwriting(options.output, options.of or ())
    tables, letters = _tables(options)
    letters = letters or letter_names(len(tables[0]))
    automata = [trusted(table, range(table.shape[1]), letters) for table in tables]
    write_file(options.output, pieces(automata, format), is_text=format != "npy")
    return Status.OK


def _flags_of(name: str) -> Sequence[str]:
    if name in MODELS:
        return ("n", "k", "count", "seed")
    special = {"product": ("of",), "lift": ("of", "n", "seed"), "with_tail": ("of", "length")}
    return special.get(name) or tuple(inspect.signature(getattr(families, name)).parameters)


def _check_flags(options: Namespace) -> None:
    taken = _flags_of(options.name)
    if "of" not in taken and any(getattr(options, key) for key in READING_OPTIONS):
        raise ValueError(f"{options.name} reads no file, so it takes no flags for reading one")
    for flag in _FLAGS:
        key = flag.lstrip("-")
        if getattr(options, key) is not None and key not in taken:
            raise ValueError(f"{options.name} takes no {flag}")
        if getattr(options, key) is None and key in taken and key in _NEEDED:
            raise ValueError(f"{options.name} needs {flag}")


def _tables(options: Namespace) -> tuple[np.ndarray | list[np.ndarray], Sequence[Any] | None]:
    """A batch of tables, and the names of its letters if they come from a file."""
    name, k, count = options.name, options.k or 2, options.count or 1
    if options.of:
        bases = _bases(options)
        letters = bases[0].letters
        if name == "product":
            _check_size(math.prod(len(base.states) for base in bases), len(letters))
            return families.product(*(_in_order(base, letters) for base in bases))[None], letters
        if name == "with_tail":
            _check_size(max(len(base.states) for base in bases) + options.length, 2, len(bases))
            return [families.with_tail(_in_order(base, letters), options.length) for base in bases], letters
        if len(bases) > 1:
            raise ValueError(f"lift takes one automaton after --of, not {len(bases)}")
        _check_size(options.n, len(letters))
        return families.lift(bases[0], options.n, options.seed)[None], letters
    _check_size(options.n or k ** min(options.order or 0, 64), k, count)
    if name in MODELS:
        return fado_synch.random_tables(options.n, k, count, name, options.seed), None
    given = {key: value for key in _flags_of(name) if (value := getattr(options, key)) is not None}
    return getattr(families, name)(**given)[None], None


def _bases(options: Namespace) -> list[Automaton]:
    bases = []
    for name in options.of:
        try:
            automata = read_file(name, options)
        except FormatError as fault:  # here --format is that of the output
            raise FormatError(with_flags(str(fault), "--of-format")) from None
        for base in automata:
            if MISSING in base.table:
                raise ValueError(f"{name}: --of takes complete automata, but a transition is missing")
            bases.append(base)
    return bases


def _in_order(base: Automaton, letters: Sequence[Any]) -> np.ndarray:
    """The table with its rows in the order of `letters`, if it has those letters; else as it is."""
    rows = {letter: row for row, letter in enumerate(base.letters)}
    return base.table[[rows[letter] for letter in letters]] if rows.keys() == set(letters) else base.table


def _check_size(n: int, k: int, count: int = 1) -> None:
    if n * max(k, 1) * count > MAX_ENTRIES or count > MAX_AUTOMATA:
        raise ValueError(f"too large: a file holds {MAX_ENTRIES:,} transitions and {MAX_AUTOMATA:,} automata")
