"""KISS2 state tables, alone or inside BLIF. Each word of input bits is a letter."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from .._core.automaton import Automaton, trusted
from .._core.tables import MISSING
from .builder import empty_table, keeps_unused, real_choice
from .limits import MAX_CUBE_ENTRIES, MAX_ENTRIES, MAX_INPUT_BITS
from .source import Source, shown

_SIZES = {".i": "input bits", ".o": "output bits", ".p": "rows", ".s": "states"}
_ENDS = (".e", ".end", ".end_kiss")
_CUBE = re.compile("[01-]*")
_AXIS: dict[str, int | slice] = {"0": 0, "1": 1, "-": slice(None)}
_ANY = -1  # as a present state, every state; as a next state, none in particular


@dataclass
class _Machine:
    sizes: dict[str, int] = field(default_factory=dict)
    states: dict[str, int] = field(default_factory=dict)
    rows: list[tuple[str, int, int, int]] = field(default_factory=list)  # cube, state, target, line
    reset: str | None = None
    end: str | None = None


def read_kiss2(source: Source) -> Iterator[Automaton]:
    machine = _Machine()
    for number, line in source.lines():
        fields = line.partition("#")[0].split()
        command = fields[0].lower()
        if machine.rows and (command == ".start_kiss" or (machine.end and command in _SIZES)):
            yield _automaton(source, machine)
            machine = _Machine()
        if command in _SIZES:
            _set_size(source, machine, command, " ".join(fields[1:]), number)
        elif command == ".r" and len(fields) > 1:
            machine.reset = fields[1]
        elif command in _ENDS and machine.rows:
            machine.end = machine.end or command
        elif command[0] == "." or machine.end == ".end_kiss":
            continue  # names of signals, state codes, and BLIF's logic after the table
        elif machine.end:
            raise source.error(f"{shown(line)} follows {machine.end}", number)
        else:
            _add_row(source, machine, fields, number)
    yield _automaton(source, machine)


def _set_size(source: Source, machine: _Machine, command: str, value: str, line: int) -> None:
    if not (value.isascii() and value.isdigit()):
        raise source.error(f"{command} needs the number of {_SIZES[command]}, not {shown(value)}", line)
    limit = MAX_INPUT_BITS if command == ".i" else MAX_ENTRIES
    if len(value) > 20 or int(value) > limit:
        raise source.error(f"too many {_SIZES[command]}: {shown(value)}, and the limit is {limit:,}", line)
    if command in machine.sizes and (machine.rows or machine.sizes[command] != int(value)):
        raise source.error(f"a second {command}; if another machine begins, end the first with .e", line)
    machine.sizes[command] = int(value)


def _add_row(source: Source, machine: _Machine, fields: list[str], line: int) -> None:
    if ".i" not in machine.sizes:
        _set_size(source, machine, ".i", str(len(fields[0])), line)
    bits, cube, used = machine.sizes[".i"], "", 0
    while len(cube) < bits and used < len(fields):  # the bits may be spaced out
        cube += fields[used]
        used += 1
    states, outputs = fields[used : used + 2], "".join(fields[used + 2 :])
    output_bits = machine.sizes.get(".o", len(outputs))
    if len(cube) != bits or not _CUBE.fullmatch(cube) or len(states) < 2 or len(outputs) != output_bits:
        raise source.error(
            f"expected {bits} input bits (0, 1 or -), a state, a next state and {output_bits} output bits, "
            f"not {shown(' '.join(fields))}",
            line,
        )
    state, target = (_state(source, machine, name, line) for name in states)
    machine.rows.append((cube, state, target, line))


def _state(source: Source, machine: _Machine, name: str, line: int) -> int:
    if name in ("-", "ANY") and not source.literal:
        source.note("any", f"the state {shown(name)} is read as *; literal=True takes it as a name", line)
        return _ANY
    return _ANY if name == "*" else machine.states.setdefault(name, len(machine.states))


def _automaton(source: Source, machine: _Machine) -> Automaton:
    if not machine.states:
        raise source.error("the KISS2 table has no rows that name a state")
    _check_declarations(source, machine)
    table = _table(source, machine)
    bits = machine.sizes[".i"]
    words = np.arange(len(table))
    is_used = (table != MISSING).any(axis=1)
    unused = words[~is_used]
    if len(unused) and not keeps_unused(source, len(unused), f"{unused[0]:0{bits}b}"):
        table, words = table[is_used], words[is_used]
    return trusted(table, tuple(machine.states), tuple(f"{word:0{bits}b}" for word in words.tolist()))


def _check_declarations(source: Source, machine: _Machine) -> None:
    for command, found in ((".p", len(machine.rows)), (".s", len(machine.states))):
        declared = machine.sizes.get(command, found)
        mismatch = f"{command} declares {declared:,} {_SIZES[command]}, but there are {found:,}"
        if command == ".p" and declared > found and not machine.end:
            raise source.error(f"{mismatch}: the file seems cut short (if it is whole, end it with .e)")
        if declared != found:
            source.note(command, f"{mismatch}; the rows are read as they stand")
    if machine.reset is not None and machine.reset not in machine.states:
        source.note(".r", f"the reset state {shown(machine.reset)} is in no row, and is left out")


def _table(source: Source, machine: _Machine) -> np.ndarray:
    bits, names = machine.sizes[".i"], tuple(machine.states)
    rows = [row for row in machine.rows if row[2] != _ANY]
    covered = sum((len(names) if state == _ANY else 1) << cube.count("-") for cube, state, _, _ in rows)
    source.spend("table entries covered by rows", covered, MAX_CUBE_ENTRIES)
    table = empty_table(source, 2**bits, len(names))
    # With an axis for each input bit, a cube is a slice.
    by_bit = table.reshape((2,) * bits + (len(names),))
    for cube, state, target, line in rows:
        place = (*map(_AXIS.__getitem__, cube), slice(None) if state == _ANY else state)
        old = by_bit[place]
        clash = (old != MISSING) & (old != target)
        if clash.any() if clash.ndim else clash:
            spot = np.unravel_index(clash.argmax(), clash.shape)
            word = cube.replace("-", "{}").format(*spot)
            name = names[spot[-1] if state == _ANY else state]
            raise real_choice(source, name, word, (names[old[spot]], names[target]), line)
        by_bit[place] = target
    return table
