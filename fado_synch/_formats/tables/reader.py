"""Follows the `Layout` of a transition table or an edge list."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, compress
from typing import Any

import numpy as np

from ..._core.automaton import Automaton, replaced, trusted, with_outputs
from ..._core.tables import MISSING
from ..labels.inference import inferred_automaton
from ..labels.readings import Diagram
from ..shared.builder import Edge, indexed_if_any, nondeterminism, unspecified_output
from ..shared.source import Source, shown
from .cells import NO_TARGET, PAIR, unguarded, unmarked
from .layout import LETTER, OUTPUT, STATE, TARGET, Column, Layout


def read_layout(source: Source, layout: Layout) -> Iterator[Automaton]:
    yield _edge_list(source, layout) if LETTER in layout.roles else _table(source, layout)


def diagram_of(source: Source, layout: Layout) -> Diagram:
    """A row with no target only names its state."""
    (tails,), (labels,), (heads,) = map(layout.having, (STATE, LETTER, TARGET))
    edges = list(compress(map(Edge, tails, heads, labels, layout.lines), heads))
    states = dict.fromkeys(chain(layout.states, tails, filter(None, heads)))
    return Diagram(source, states, edges, edge_outputs=list(compress(_joined(layout.having(OUTPUT)), heads)))


def _edge_list(source: Source, layout: Layout) -> Automaton:
    diagram = diagram_of(source, layout)
    if not diagram.edges and not layout.states:
        raise source.error("the edge list has no transitions")
    # A letter whose rows all lack a target is declared, but not used.
    labels = dict.fromkeys(*layout.having(LETTER))
    unused = [label for label in labels if label.isalnum() and label not in diagram.first]
    automaton = inferred_automaton(diagram, layout.labels, None, unused)
    return replaced(automaton, _output_fault=layout.output_fault) if layout.output_fault else automaton


def _table(source: Source, layout: Layout) -> Automaton:
    (names,), lines = layout.having(STATE), layout.lines
    states = _indices(source, names, lines)
    targets: dict[Any, Column] = {}
    outputs: dict[str | None, list[Column]] = defaultdict(list)
    for (kind, letter), column in zip(layout.roles, layout.columns):
        if kind == "target":
            targets[letter] = column
        elif kind == "output":  # a spreadsheet writes 1.0 for 1 in a column that has an empty cell
            cleaned = {cell: cell.removesuffix(".0") or None for cell in set(column)}
            outputs[letter].append(list(map(cleaned.get, column)))
    table = np.empty((len(targets), len(states)), np.int32)
    plain = states if "'" not in source.text else {name: at for name, at in states.items() if name[0] != "'"}
    for row, (letter, column) in zip(table, targets.items()):
        found: list[Any] = list(map(plain.get, column))
        in_cells: list[str | None] = [None] * len(states)
        for at in [at for at, target in enumerate(found) if target is None]:
            found[at], in_cells[at] = _target(source, column[at], names[at], letter, states, lines[at])
        row[:] = found
        outputs[letter] += [in_cells] * any(in_cells)
    is_linked = (table != MISSING).any(axis=0)
    if not is_linked.any():
        raise source.error("the table has no transitions")
    is_linked[table[table != MISSING]] = True
    if not is_linked[at := int(is_linked.argmin())]:
        choice = f"{shown(names[at])} is read as a state, though it is in no transition"
        source.note("isolated", choice, lines[at])
    of_moves, of_states = None, indexed_if_any(_joined(outputs.pop(None, [])))
    if any(outputs.values()):
        rows = (_joined(outputs[letter]) or [None] * len(states) for letter in targets)
        of_moves = indexed_if_any(list(chain.from_iterable(rows)), table.shape)
    given = list(of_states[1]) if of_states else []
    given += [of_moves[1][at] for at in np.unique(of_moves[0][table != MISSING])] if of_moves else []
    fault = layout.output_fault or unspecified_output(source, given)
    return with_outputs(trusted(table, tuple(states), tuple(targets)), of_moves, of_states, fault)


def _joined(columns: list[Column]) -> Column:
    """Several columns of outputs give tuples."""
    return columns[0] if len(columns) == 1 else list(zip(*columns))


def _indices(source: Source, names: Column, lines: Sequence[int]) -> dict[str, int]:
    states: dict[str, int] = {}
    for at, name in enumerate(names):
        if not name:
            raise source.error("the row names no state", lines[at])
        if states.setdefault(name, at) != at:
            raise source.error(f"a second row for the state {shown(name)}, in a table", lines[at])
    return states


def _target(
    source: Source, cell: str, state: str, letter: str, states: dict[str, int], line: int
) -> tuple[int, str | None]:
    """The state and output in a cell that is not just a state's name: `{q1}`, `q1/output`, `1.0`, or none."""
    if (name := unguarded(cell)) in states:
        return states[name], None
    if cell.lower() in NO_TARGET:
        return MISSING, None
    inner = cell[1:-1].strip() if cell[0] + cell[-1] in ("{}", "[]") else cell
    for name in (inner, unmarked(cell), cell.removesuffix(".0")):
        if name in states and (cell.count("/") < 2 or name == inner):
            return states[name], None
    if cell.count("/") == 1:
        name, _, output = cell.partition("/")
        if (name := name.strip()) in states or name in ("-", "–", "—"):
            return states.get(name, MISSING), output.strip() or None
    several = list(dict.fromkeys(re.split(r"[\s,;|]+", inner)))
    if len(several) > 1 and all(name in states for name in several):
        is_pair = source.outputs is None and PAIR.fullmatch(cell) and inner == cell
        advice = ' (if every cell is a next state and an output, pass outputs="drop")' if is_pair else ""
        raise nondeterminism(source, state, letter, several, line, advice)
    raise source.error(f"the target {shown(cell)} under {shown(letter)} is not a state with a row", line)
