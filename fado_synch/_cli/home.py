"""The command `home`."""

import json
import sys
from argparse import ArgumentParser, Namespace
from typing import Any, get_args

import fado_synch

from .._core.automaton import Automaton
from .._core.errors import LimitExceeded
from .._core.tables import MISSING
from .._core.text import spelled
from .._core.types import HomingMethod
from .answers import Answer, add_files, add_solving, answer_all
from .messages import Status
from .question_flags import add_subset, states_asked
from .reasons import no_first_letter
from .word import add_max_length, add_method, word_text

SUMMARY = "print a word whose outputs tell the final state, and their table"

_ROWS_ON_A_TERMINAL, _OUTPUTS_ON_A_TERMINAL = 100, 1000
_NO_OUTPUT, _ARROW = "-", "->"


def add_flags(parser: ArgumentParser) -> None:
    add_files(parser)
    parser.epilog = "Exit status: 0 if all the machines have a homing word, 1 if some do not, 2 on an error."
    parser.set_defaults(target=None)
    add_method(parser, get_args(HomingMethod))
    add_subset(parser)
    add_max_length(parser)
    add_solving(parser)


def run(options: Namespace) -> Status:
    return answer_all(options, _home_answer, _paragraph)


def _home_answer(automaton: Automaton, options: Namespace) -> Answer:
    from .._homing.find import word_or_dead_pair  # numba is slow to load, and --help must not wait
    from .._words.bounds import checked_limits

    subset = states_asked(automaton, options).get("subset")
    limits = checked_limits(options.memory_limit, options.max_length, options.time_limit, sys.stderr.isatty())
    word, pair = word_or_dead_pair(automaton, options.method or "auto", options.partial, subset, limits)
    answer: Answer = {"homing": False, "length": None, "word": word, "table": None, "dead_pair": pair}
    if word is None:
        answer["_status"] = Status.NOT_SYNCHRONIZING
        if options.partial == "careful" and MISSING in automaton.table:
            reason = no_first_letter(automaton, subset) or "every careful word leaves two states in doubt"
            answer |= {"reason": reason, "_notes": [reason]}
        return answer
    answer |= {"homing": True, "length": len(word), "_status": Status.OK}
    try:
        memory = options.memory_limit
        table = fado_synch.homing_table(automaton, word, options.partial, subset=subset, memory_limit=memory)
    except LimitExceeded as error:
        return answer | {"_faults": [str(error)]}
    return answer | {"table": [{"outputs": outputs, "state": state} for outputs, state in table.items()]}


def _paragraph(automaton: Automaton, answer: Answer) -> str:
    if not answer["homing"]:
        pair = " and ".join(map(spelled, answer["dead_pair"] or ()))
        careful = "careful " * ("reason" in answer)
        return f"no {careful}homing word" + f"; no {careful}word separates or merges {pair}" * bool(pair)
    table = answer["table"] or []
    shown = table
    if sys.stdout.isatty():
        shown = table[: _ROWS_ON_A_TERMINAL if answer["length"] <= _OUTPUTS_ON_A_TERMINAL else 0]
    texts = {output: _output_text(output) for output in set().union(*(row["outputs"] for row in shown))}
    lines = [f"homing word of {word_text(answer['word'])}"]
    for row in shown:
        lines.append(" ".join([" ", *map(texts.__getitem__, row["outputs"]), _ARROW, spelled(row["state"])]))
    if len(shown) < len(table):
        advice = f"redirect the output to a file, or use --json, for all {len(table):,} rows"
        lines.append(f"  … (shortened; {advice})")
    return "\n".join(lines)


def _output_text(output: Any) -> str:
    if output is None:
        return _NO_OUTPUT
    if isinstance(output, tuple):  # several columns of outputs
        return ",".join(map(_output_text, output))
    return json.dumps(output) if output in (_NO_OUTPUT, _ARROW) else spelled(output)
