"""What the commands that answer share: their flags, and an answer for each automaton of each file."""

import json
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import Any

from .._core.arguments import MEMORY_LIMIT, format_bytes
from .._core.automaton import Automaton
from .files import add_reading_flags, read_file
from .messages import STATUSES, Status, describe, printable, report
from .values import size

# An answer is what --json adds to the line; its key "synchronizing" decides the exit status.
Answer = dict[str, Any]


def add_files(parser: ArgumentParser) -> None:
    parser.epilog = STATUSES
    parser.add_argument("files", nargs="+", metavar="FILE", help="- is standard input")
    parser.add_argument("--json", action="store_true", help="print one JSON object a line")


def add_solving(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--partial", choices=("sink", "loop"), help="a missing transition goes to a new state, or stays put"
    )
    parser.add_argument(
        "--memory-limit",
        type=size,
        default=MEMORY_LIMIT,
        metavar="SIZE",
        help=f"for a search, in bytes or as 500M or 8G (default: {format_bytes(MEMORY_LIMIT)})",
    )
    add_reading_flags(parser)


def answer_all(
    options: Namespace,
    solve: Callable[[Automaton, Namespace], Answer],
    sentence: Callable[[Automaton, Answer], str],
) -> Status:
    worst = Status.OK
    for name in options.files:
        try:
            automata = read_file(name, options)
        except Exception as error:
            cause = describe(error)
            report("error", cause if name in cause or "<stdin>" in cause else f"{name}: {cause}")
            worst = Status.ERROR
            continue
        for index, automaton in enumerate(automata):
            place = name if len(automata) == 1 else f"{name}[{index}]"
            try:
                answer = solve(automaton, options)
            except Exception as error:
                report("error", f"{place}: {describe(error)}")
                worst = Status.ERROR
                continue
            if options.json:
                k, n = automaton.table.shape
                line = json.dumps({"file": name, "index": index, "states": n, "letters": k, **answer})
            else:
                line = f"{printable(place)}: {sentence(automaton, answer)}"
            print(line, flush=True)
            worst = max(worst, Status.OK if answer["synchronizing"] else Status.NOT_SYNCHRONIZING)
    return worst
