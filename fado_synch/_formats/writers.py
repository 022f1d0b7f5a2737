"""Automata as FAdo text, DOT, synchrowords' table or CSV. Names are written as text.

A writer yields the text in pieces. Before the first, it raises ValueError for a name that it cannot hold.
"""

import csv
import io
import json
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from .._core.automaton import Automaton
from .._core.tables import MISSING
from .csv_table import guarded_titles, needs_guard
from .decoding import normalized
from .fado import EPSILON
from .source import shown

_BLOCK = 2**14  # states written at a time


def _fado(automaton: Automaton) -> Iterator[str]:
    if EPSILON in automaton.letters:
        raise ValueError(f"FAdo reserves the letter {EPSILON!r} for the empty word")
    states, letters = _spelled(automaton, _fado_name)
    # FAdo's reader drops a state that has only a line to itself, so one with no transitions is made final.
    is_idle = (automaton.table == MISSING).all(axis=0)
    header = ["@DFA", *(states[state] for state in np.flatnonzero(is_idle))]
    if (automaton.table == MISSING).all(axis=1).any():
        header += ["$", *letters, *letters[: len(letters) == 1]]  # FAdo splits a lone name into characters
    yield " ".join(header) + "\n"
    yield from _moves(automaton, "{} {} {}\n", states, letters)


def _fado_name(name: str) -> str:
    if not re.fullmatch(r"\S+", name):
        raise ValueError(f"FAdo text cannot hold the name {shown(name)}, which is empty or has a space")
    return name if name.isascii() and name.isalnum() else f'"{name}"'


def _dot(automaton: Automaton) -> Iterator[str]:
    states, letters = _spelled(automaton, _dot_name)
    # The attribute tells the reader that each label is one letter, whatever signs it holds.
    yield "digraph {\n  fado_synch_labels=verbatim;\n  rankdir=LR;\n  node [shape=circle];\n"
    if unused := [
        str(automaton.letters[at]) for at in np.flatnonzero(automaton.table.max(axis=1) == MISSING).tolist()
    ]:
        yield f"  fado_synch_unused={_dot_name(json.dumps(unused))};\n"
    yield "".join(f"  {state};\n" for state in states)
    yield from _moves(automaton, "  {0} -> {2} [label={1}];\n", states, letters)
    yield "}\n"


def _dot_name(name: str) -> str:
    if not name.strip():
        return '"' + "".join(f"&#{ord(space)};" for space in name) + '"'
    for sign, escape in (("\\", "\\\\"), ('"', '\\"'), ("&", "&amp;"), ("\n", "\\n"), ("\r", "&#13;")):
        name = name.replace(sign, escape)
    return f'"{name}"'


def _table(automaton: Automaton) -> Iterator[str]:
    yield "{} {}\n".format(*automaton.table.shape)
    for start, block in _blocks(automaton):
        yield (" " if start else "") + " ".join(str(target) for targets in block for target in targets)
    yield "\n"


def _csv(automaton: Automaton, delimiter: str) -> Iterator[str]:
    states, letters = _spelled(automaton, _csv_name)
    if automaton.table.max(initial=MISSING) == MISSING:
        raise ValueError("CSV cannot hold an automaton with no transitions")
    letters = guarded_titles(letters)
    cells = [*states, ""]  # the last is for MISSING
    for start, block in _blocks(automaton):
        buffer = io.StringIO()
        writer = csv.writer(buffer, delimiter=delimiter, lineterminator="\n")
        if start == 0:
            writer.writerow(["state", *letters])
        writer.writerows([cells[each] for each in (state, *row)] for state, row in enumerate(block, start))
        yield buffer.getvalue()


def _csv_name(name: str) -> str:
    if not name or name != name.strip():
        raise ValueError(f"CSV cannot hold the name {shown(name)}, which is empty or has a space at an end")
    return f"'{name}" if needs_guard(name) else name


def _spelled(automaton: Automaton, spell: Callable[[str], str]) -> tuple[list[str], list[str]]:
    def spell_all(kind: str, names: Sequence[Any]) -> list[str]:
        if isinstance(names, range):
            return [spell(str(name)) for name in names]
        texts = [str(name) for name in names]
        if broken := next((text for text in texts if "\0" in text), None):
            raise ValueError(f"a text file cannot hold the name {shown(broken)}")
        # The readers compose accents and drop invisible marks.
        distinct = Counter(text if text.isascii() else normalized(text) for text in texts)
        if len(distinct) < len(texts):
            raise ValueError(f"two {kind} would both be written {shown(distinct.most_common(1)[0][0])}")
        return [spell(text) for text in texts]

    return spell_all("states", automaton.states), spell_all("letters", automaton.letters)


def _moves(automaton: Automaton, template: str, states: list[str], letters: list[str]) -> Iterator[str]:
    for start, block in _blocks(automaton):
        yield "".join(
            template.format(states[state], letter, states[target])
            for state, targets in enumerate(block, start)
            for letter, target in zip(letters, targets)
            if target != MISSING
        )


def _blocks(automaton: Automaton) -> Iterator[tuple[int, list[list[int]]]]:
    """Runs of states: the first one's index, and each one's targets."""
    for start in range(0, automaton.table.shape[1], _BLOCK):
        yield start, automaton.table[:, start : start + _BLOCK].T.tolist()


WRITERS: dict[str, Callable[[Automaton], Iterator[str]]] = {
    "fado": _fado,
    "dot": _dot,
    "table": _table,
    "csv": partial(_csv, delimiter=","),
    "tsv": partial(_csv, delimiter="\t"),
}
