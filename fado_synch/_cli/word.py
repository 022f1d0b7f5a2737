"""The command `word`."""

import sys
from argparse import ArgumentParser, Namespace

import fado_synch

from .._core.arguments import MAX_LENGTH
from .._core.automaton import Automaton
from .answers import Answer, add_files, add_solving, answer_all
from .messages import Status, spelled
from .values import whole_number

SUMMARY = "print a reset word, or two states that no word merges"


def add_flags(parser: ArgumentParser) -> None:
    add_files(parser)
    add_shortest(parser)
    parser.add_argument(
        "--max-length",
        type=whole_number(0),
        default=MAX_LENGTH,
        metavar="N",
        help=f"give up on a longer word (default: {MAX_LENGTH:,})",
    )
    add_solving(parser)


def add_shortest(parser: ArgumentParser) -> None:
    parser.add_argument("--shortest", action="store_true", help="find a shortest word, in exponential time")


def run(options: Namespace) -> Status:
    return answer_all(options, word_answer, sentence)


def word_answer(automaton: Automaton, options: Namespace) -> Answer:
    letters = fado_synch.synchronizing_word(
        automaton,
        "shortest" if options.shortest else "auto",
        options.partial,
        memory_limit=options.memory_limit,
        max_length=options.max_length,
        progress=options.shortest and sys.stderr.isatty(),
    )
    if letters is not None:
        return {"synchronizing": True, "length": len(letters), "word": letters, "dead_pair": None}
    pair = fado_synch.dead_pair(automaton, options.partial, memory_limit=options.memory_limit)
    return {"synchronizing": False, "length": None, "word": None, "dead_pair": pair}


def sentence(automaton: Automaton, answer: Answer) -> str:
    if answer["word"] is None:
        return "not synchronizing; dead pair: " + " ".join(map(spelled, answer["dead_pair"]))
    spelling = {letter: " " + spelled(letter) for letter in set(answer["word"])}
    letters = "".join(map(spelling.__getitem__, answer["word"]))
    return f"reset word of length {answer['length']}" + (f":{letters}" if letters else "")
