"""The commands `check` and `word`: one line for each automaton of each file."""

import json
import sys
from argparse import Namespace
from collections.abc import Callable
from typing import Any

import fado_synch

from .._automaton import Automaton
from .files import read_file
from .messages import Status, counted, describe, printable, report, spelled

# An answer is what --json adds to the line; its key "synchronizing" decides the exit status.
Answer = dict[str, Any]


def check(options: Namespace) -> Status:
    return _answer_all(options, _check_answer)


def word(options: Namespace) -> Status:
    return _answer_all(options, word_answer)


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
    if answer.get("word") is not None:
        spelling = {letter: " " + spelled(letter) for letter in set(answer["word"])}
        letters = "".join(map(spelling.__getitem__, answer["word"]))
        return f"reset word of length {answer['length']}" + (f":{letters}" if letters else "")
    if answer.get("dead_pair"):
        return "not synchronizing; dead pair: " + " ".join(map(spelled, answer["dead_pair"]))
    size = f"{counted(len(automaton.states), 'state')}, {counted(len(automaton.letters), 'letter')}"
    return f"{'synchronizing' if answer['synchronizing'] else 'not synchronizing'} ({size})"


def _check_answer(automaton: Automaton, options: Namespace) -> Answer:
    verdict = fado_synch.is_synchronizing(
        automaton, options.method, options.partial, memory_limit=options.memory_limit
    )
    return {"synchronizing": verdict}


def _answer_all(options: Namespace, solve: Callable[[Automaton, Namespace], Answer]) -> Status:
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
