"""The commands and their flags."""

import argparse
import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any, NoReturn

from .._arguments import MAX_LENGTH, MEMORY_LIMIT, format_bytes
from .._formats import CHOICES
from .._version import __version__
from .draw import MAX_DRAWN_LETTERS, MAX_DRAWN_STATES
from .files import STANDARD
from .generate import NAMES, WRITTEN_FORMATS
from .messages import PROGRAM

_NUMBER = r"[0-9]{1,40}(?:\.[0-9]{1,20})?(?:e\+?[0-9]{1,2})?"
_STATUSES = "Exit status: 0 if all the automata synchronize, 1 if some do not, 2 on an error."


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # An abbreviation that works today would break when a flag is added.
        super().__init__(allow_abbrev=False, **settings)

    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message}; see {self.prog} --help")

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        """Lets flags come between the files."""
        options, rest = super().parse_known_args(args, namespace)
        if hasattr(options, "files"):
            end = rest.index("--") if "--" in rest else len(rest)
            unknown = [each for each in rest[:end] if each != STANDARD and each.startswith("-")]
            if not unknown:
                options.files += rest[:end] + rest[end + 1 :]
            rest = unknown
        return options, rest


def make_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog=PROGRAM,
        description="Test automata for synchronization and find reset words. "
        "Reads FAdo text, Graphviz DOT, JFLAP, KISS2, synchrowords' tables, CSV, TSV and .npy.",
        epilog=f"{_STATUSES} Try: {PROGRAM} generate cerny -n 4 | {PROGRAM} word --shortest -",
    )
    parser.add_argument("--version", action="version", version=f"{PROGRAM} {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, summary, add_flags in (
        ("check", "tell whether each automaton synchronizes", _check_flags),
        ("word", "print a reset word, or two states that no word merges", _word_flags),
        ("generate", "write an automaton of a named family or a random model", _generate_flags),
        ("draw", "picture how a reset word merges the states", _draw_flags),
    ):
        add_flags(commands.add_parser(name, help=summary, description=f"{summary.capitalize()}."))
    return parser


def _check_flags(parser: argparse.ArgumentParser) -> None:
    _add_files(parser)
    parser.add_argument(
        "--method",
        choices=("auto", "berlinkov", "pairs"),
        default="auto",
        help="all are exact (default: auto)",
    )
    _add_solving(parser)


def _word_flags(parser: argparse.ArgumentParser) -> None:
    _add_files(parser)
    _add_shortest(parser)
    parser.add_argument(
        "--max-length",
        type=_whole_number(0),
        default=MAX_LENGTH,
        metavar="N",
        help=f"give up on a longer word (default: {MAX_LENGTH:,})",
    )
    _add_solving(parser)


def _draw_flags(parser: argparse.ArgumentParser) -> None:
    parser.epilog = f"A picture holds up to {MAX_DRAWN_STATES} states and {MAX_DRAWN_LETTERS} letters."
    parser.set_defaults(max_length=MAX_LENGTH)
    add = parser.add_argument
    add("file", metavar="FILE", help="- is standard input")
    add("-o", "--output", metavar="PICTURE", help="a .svg, .png or .pdf file (default: NAME-reset.svg)")
    add("--index", type=_whole_number(0), metavar="I", help="which automaton of the file, counted from 0")
    _add_shortest(parser)
    _add_solving(parser)


def _generate_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "name", choices=NAMES, type=lambda name: name.replace("-", "_"), metavar="NAME", help=", ".join(NAMES)
    )
    add("-n", "--n", type=_whole_number(1), help="the number of states")
    add(
        "-k",
        "--k",
        type=_whole_number(1),
        help="the number of letters, for a model or de_bruijn (default: 2)",
    )
    add("--order", type=_whole_number(0), metavar="N", help="the order of de_bruijn")
    add("--of", nargs="+", metavar="FILE", help="the factors of product, or the base of lift")
    add("--count", type=_whole_number(1), metavar="N", help="how many automata of a model (default: 1)")
    add("--seed", type=_whole_number(0), metavar="N", help="makes a model or lift repeatable")
    add("--format", choices=WRITTEN_FORMATS, help="default: by the output's extension, else fado")
    add("-o", "--output", default=STANDARD, metavar="FILE", help="default: standard output")


def _add_files(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _STATUSES
    parser.add_argument("files", nargs="+", metavar="FILE", help="- is standard input")
    parser.add_argument("--json", action="store_true", help="print one JSON object a line")


def _add_shortest(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--shortest", action="store_true", help="find a shortest word, in exponential time")


def _add_solving(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--partial", choices=("sink", "loop"), help="a missing transition goes to a new state, or stays put"
    )
    parser.add_argument(
        "--memory-limit",
        type=_size,
        default=MEMORY_LIMIT,
        metavar="SIZE",
        help=f"for a search, in bytes or as 500M or 8G (default: {format_bytes(MEMORY_LIMIT)})",
    )
    add = parser.add_argument_group("how files are read").add_argument
    add("--format", choices=CHOICES["format"], help="default: told from the content")
    add("--encoding", metavar="NAME", help="of a file that is not UTF-8 and has no byte-order mark")
    add("--commas", choices=CHOICES["commas"], help="whether the label a,b is two letters or one")
    add("--outputs", choices=CHOICES["outputs"], help="whether the label a/x is the letter a or a/x")
    add("--alphabet", choices=CHOICES["alphabet"], help="whether declared letters with no transition count")
    add("--literal", action="store_true", help="take lambda, [a-z], a word and the like as plain names")


def _whole_number(least: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        digits = text.lower().replace("_", "")
        if re.fullmatch(_NUMBER, digits) and least <= (number := Decimal(digits)) == int(number):
            return int(number)
        raise argparse.ArgumentTypeError(f"expected a whole number from {least}, not {text!r}")

    return parse


def _size(text: str) -> int:
    """Bytes. K, M, G and T are powers of 1024, however they are spelled."""
    size = re.fullmatch(rf"({_NUMBER}) ?(?:([kmgt])i?)?b?", text.lower().replace("_", ""))
    if size is None:
        raise argparse.ArgumentTypeError(f"expected a size such as 500M or 8G, not {text!r}")
    return int(Decimal(size[1]) * 1024 ** " kmgt".index(size[2] or " "))
