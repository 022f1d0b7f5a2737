"""The flags that change the question: the states to start in and to end in, and the time to spend."""

import json
import re
from argparse import ArgumentParser, Namespace
from typing import Any

from .._core.automaton import Automaton
from .._core.text import spelled
from .._inputs import as_automaton

_NAME = r'"(?:[^"\\]|\\.)*"|[^\s,"]+'


def add_subset(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--subset", action="append", metavar="P,Q,R", help="the states that one may start in (default: all)")


def add_question(parser: ArgumentParser) -> None:
    add_subset(parser)
    parser.add_argument("--target", metavar="STATE", help="the state to end in (default: any)")


def states_asked(automaton: Automaton, options: Namespace) -> dict[str, Any]:
    """The keywords `subset` and `target`, where their flags are given, in the automaton's own names."""
    if options.subset is None and options.target is None:
        return {}
    names = {str(state): state for state in as_automaton(automaton, options.partial).states}
    asked: dict[str, Any] = {}
    if options.subset is not None:
        asked["subset"] = [names.get(name, name) for text in options.subset for name in _listed(text, names)]
    if options.target is not None:
        text = options.target
        name = _unquoted(text) if text not in names and re.fullmatch(_NAME, text) else text
        asked["target"] = names.get(name, name)
    return asked


def limits_asked(options: Namespace) -> dict[str, Any]:
    return {"memory_limit": options.memory_limit, "time_limit": options.time_limit}


def refusal(asked: dict[str, Any], careful: bool) -> str:
    """What it means that a question has no answer."""
    start = "the subset" if "subset" in asked else "every state"
    end = spelled(asked["target"]) if "target" in asked else "one state"
    return f"no {'careful ' * careful}word sends {start} to {end}"


def _listed(text: str, names: dict[str, Any]) -> list[str]:
    """Names stand between commas or spaces, as JSON strings where they hold such, as in the output."""
    is_list = re.fullmatch(rf"[\s,]*(?:(?:{_NAME})(?:[\s,]+|$))*", text)
    listed = list(map(_unquoted, re.findall(_NAME, text))) if is_list else [text]
    if text not in names or listed == [text]:
        return listed
    if listed and all(name in names for name in listed):
        raise ValueError(
            f"--subset {text} is ambiguous, since one state has that name; write {spelled(text)} with its "
            "double quotes for that state, or give --subset once for each of the others"
        )
    return [text]


def _unquoted(name: str) -> str:
    try:
        return json.loads(name) if name.startswith('"') else name
    except ValueError:
        return name
