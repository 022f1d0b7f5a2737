"""The command `word`."""

import sys
from argparse import Action, ArgumentParser, Namespace
from bisect import bisect
from itertools import accumulate
from typing import Any, get_args

import fado_synch

from .._core.arguments import MAX_LENGTH
from .._core.automaton import Automaton, has_outputs
from .._core.compact_words import compact_parts, format_word
from .._core.text import spelled
from .._core.types import WordMethod
from .._inputs import checked_automaton
from .answers import Answer, add_files, add_solving, answer_all
from .messages import PROGRAM, Status
from .question_flags import add_question, limits_asked, refusal, states_asked
from .reasons import careful_reason
from .values import whole_number

SUMMARY = "print a reset word, or two states that no word merges"

_LONGEST_ON_A_TERMINAL = 1000  # letters
_PARTS_SHOWN = 16  # of a word whose compact form has more characters than that


def add_flags(parser: ArgumentParser) -> None:
    add_files(parser)
    add_word_choice(parser)
    add_max_length(parser)
    parser.add_argument("--compact", action="store_true", help="write the word with powers and brackets")
    add_solving(parser)


def add_max_length(parser: ArgumentParser) -> None:
    text = f"give up on a longer word (default: {MAX_LENGTH:,})"
    parser.add_argument("--max-length", type=whole_number(0), default=MAX_LENGTH, metavar="N", help=text)


def add_jobs(parser: ArgumentParser) -> None:
    text = "threads for a shortest word (default: all cores)"
    parser.add_argument("--jobs", type=whole_number(1), metavar="N", help=text)


def add_method(parser: ArgumentParser, methods: tuple[str, ...]) -> None:
    parser.set_defaults(shortest=False)
    add = parser.add_argument
    add("--method", action=_Method, choices=methods, help="how hard to try for a short word (default: auto)")
    add("--shortest", action=_Method, nargs=0, help="--method shortest, which takes exponential time")


def add_word_choice(parser: ArgumentParser) -> None:
    """The flags that choose a reset word."""
    add_method(parser, get_args(WordMethod))
    text = "the sets that --method beam follows"
    parser.add_argument("--width", type=whole_number(1), metavar="N", help=text)
    add_jobs(parser)
    add_question(parser)


class _Method(Action):
    def __call__(
        self, parser: ArgumentParser, options: Namespace, value: Any, flag: str | None = None
    ) -> None:
        method = value or "shortest"
        if options.method not in (None, method):
            parser.error(f"{flag} asks for the method {method}, but {options.method} is chosen already")
        options.method, options.shortest = method, method == "shortest"


def run(options: Namespace) -> Status:
    return answer_all(options, _answer_with_hint, sentence)


def _answer_with_hint(automaton: Automaton, options: Namespace) -> Answer:
    answer = word_answer(automaton, options)
    if options.compact:
        answer["compact"] = None if answer["word"] is None else format_word(answer["word"])
    can_home = has_outputs(automaton) and automaton._output_fault is None and options.target is None
    if can_home and not answer["synchronizing"] and sys.stderr.isatty():
        hint = f"this machine has outputs, which may tell its final state; try {PROGRAM} home"
        answer["_notes"] = [*answer.get("_notes", ()), hint]
    return answer


def word_answer(automaton: Automaton, options: Namespace) -> Answer:
    asked, limits = states_asked(automaton, options), limits_asked(options)
    method: WordMethod = options.method or ("auto" if options.width is None else "beam")
    limits |= {"jobs": options.jobs, "max_length": options.max_length, "progress": sys.stderr.isatty()}
    letters = fado_synch.synchronizing_word(
        automaton, method, options.partial, width=options.width, **asked, **limits
    )
    filled, complete = checked_automaton(automaton, options.partial)
    answer: Answer = {"synchronizing": False, **dict.fromkeys(["length", "word", "dead_pair", "ends_in"])}
    if letters is not None:
        (end,) = fado_synch.image(filled, letters, asked.get("subset", filled.states)[:1], "careful")
        return answer | {"synchronizing": True, "length": len(letters), "word": letters, "ends_in": end}
    if complete and "subset" not in asked:
        answer["dead_pair"] = fado_synch.dead_pair(filled, memory_limit=options.memory_limit)
    return answer | {"_refusal": refusal(asked, not complete)} | careful_reason(automaton, options, asked)


def sentence(automaton: Automaton, answer: Answer) -> str:
    word, pair = answer["word"], answer["dead_pair"]
    if word is None:
        reason = "dead pair: " + " ".join(map(spelled, pair)) if pair else answer["_refusal"]
        return f"not synchronizing; {reason}"
    return f"reset word of {word_text(word, answer.get('compact'))}"


def word_text(word: list[Any], compact: str | None = None) -> str:
    """Its length and its letters, or else its compact form."""
    if compact is not None:
        letters = compact
    elif len(word) > _LONGEST_ON_A_TERMINAL and sys.stdout.isatty():
        parts = compact_parts(word)
        shown = parts[: bisect(list(accumulate(len(part) + 1 for part in parts)), _LONGEST_ON_A_TERMINAL)]
        rest = ["… (shortened; redirect the output to a file, or use --json, for the whole word)"]
        letters = " ".join(parts if shown == parts else shown[:_PARTS_SHOWN] + rest)
    else:
        spelling = {letter: spelled(letter) for letter in set(word)}
        letters = " ".join(map(spelling.__getitem__, word))
    return f"length {len(word)}" + (f": {letters}" if letters else "")
