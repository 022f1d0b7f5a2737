"""FAdo's text format: what FAdo's grammar takes, what its writers give, and freer names."""

import re
from collections.abc import Iterator

import numpy as np

from .._core.automaton import Automaton
from .._core.tables import MISSING
from .labels.lists import check_words
from .shared.builder import Builder, epsilon_move
from .shared.names import spelled, transition_lines
from .shared.source import Source, raw_lines, shown

EPSILON = "@epsilon"

_HEADER = re.compile(r"@(DFA|NFA|Transducer|SST|SSFA)", re.I)
# FAdo's own tokens need no space between them. The last branch catches what its grammar lacks.
_STRICT = re.compile(r'("\S+"|[a-zA-Z0-9]+|@epsilon|[*$])|#.*|(\S)')
_FREE = re.compile(r'("\S+"|"[^"]*"|[*$](?=")|[^\s#]+)|#.*')
_SAVED_LINE = re.compile(r'(?:(?<![^ &])"[^\s"]+"|(?<=[ &])& |[^&])+')
_HASH_MOVE = re.compile(r'# (.+) (\S|"\S+")')


def read_fado(source: Source) -> Iterator[Automaton]:
    block = None
    for number, line in _lines(source):
        if header := _HEADER.match(line):
            if block:
                yield block.finish()
            block = _Block(source, header[1].lower(), line[header.end() :], number)
        elif line[0] == "#":
            if block and not block.is_transducer:
                block.hash_lines.append((line, number))
        elif block:
            block.add_line(line, number)
        else:
            raise source.error(f"expected @DFA, @NFA or @Transducer, not {shown(line)}", number)
    if block:
        yield block.finish()


def _lines(source: Source) -> Iterator[tuple[int, str]]:
    """With those comments that may be the transitions of a state named #."""
    for number, line in enumerate(map(str.strip, raw_lines(source.text)), 1):
        if not line or (line[0] == "#" and not _HASH_MOVE.fullmatch(line)):
            continue
        if line[-1] == "&" and " &" in line and line.count("&") > 1 and _HEADER.match(line):
            # FAdo.fa.saveToString puts & for each line end, with no space after it.
            parts = _SAVED_LINE.findall(line) if re.search(r"&\S", line) else line.split("&")
            yield from ((number, re.sub("^#", '"#"', part.strip())) for part in parts if part.strip())
        else:
            yield number, line


class _Block:
    """One automaton, from its header to the next."""

    def __init__(self, source: Source, kind: str, header: str, line: int) -> None:
        if kind in ("sst", "ssfa"):
            raise source.error(f"an @{kind.upper()} moves on sets of letters, not on letters", line)
        self.source = source
        self.builder = Builder(source, line)
        self.is_transducer = kind == "transducer"
        self.width = 4 if self.is_transducer else 3
        self.header = _fields(header)
        self.header_is_open = "#" in header  # to FAdo, a comment takes the line end with it
        self.dollar_is_state = False  # FAdo writes such a state without quotes, in the header too
        self.outputs: list[str | None] = []
        self.lone_states: dict[str, int] = {}  # declared by a line of their own
        self.hash_lines: list[tuple[str, int]] = []
        self.spaced: dict[str, list[int]] = {}  # letters with a space, and their lines

    def add_line(self, line: str, number: int) -> None:
        fields = line.split()
        if len(fields) != self.width or "#" in line or ('"' in line and not _has_written_ends(fields)):
            fields = _fields(line)
        continues_header, self.header_is_open = self.header_is_open and line[0] in "*$", False
        if continues_header:
            self.header += fields
            return
        if len(fields) != self.width:
            fields = self._odd_fields(line, fields, number)
        self.dollar_is_state |= "$" in (fields[0], fields[-1])
        state = _unquoted(fields[0])
        if len(fields) == 1:
            self.lone_states.setdefault(state, number)
        elif (letter := _unquoted(fields[1])) == EPSILON:
            raise epsilon_move(self.source, state, number)
        else:
            self.builder.add(state, letter, _unquoted(fields[-1]), number)
            if self.is_transducer:
                self.outputs.append(None if (output := _unquoted(fields[2])) == EPSILON else output)

    def _odd_fields(self, line: str, fields: list[str], number: int) -> list[str]:
        """A state's declaration, or a transition whose letter FAdo wrote although it cannot read it."""
        words = line.split()
        if not self.is_transducer and len(words) >= 3 and _has_written_ends(words):
            letter = " ".join(words[1:-1])
            if len(words) == 3 and not letter.startswith("##"):
                if letter[0] == "#":
                    choice = f"{shown(line)} is read as a transition; start a comment with ## there"
                    self.source.note("hash", choice, number)
                return words
            if "#" not in letter:
                self.spaced.setdefault(letter, []).append(number)
                return [words[0], letter, words[-1]]
        if len(fields) == 1 and fields[0][0] != "@":
            return fields
        expected = "state, input, output and target" if self.is_transducer else "state, letter and target"
        raise self.source.error(f"expected {expected}, not {shown(line)}", number)

    def finish(self) -> Automaton:
        builder = self.builder
        self._add_hash_state()
        self._note_lone_states()
        names, alphabet = list(self._header_tokens()), []
        if "$" in names and not self.dollar_is_state:
            names, alphabet = names[: names.index("$")], names[names.index("$") + 1 :]
            alphabet = alphabet[: alphabet.index("$")] if "$" in alphabet else alphabet  # then come outputs
        builder.add_states(_unquoted(name) for name in names if name != "*")
        declared = [_unquoted(letter) for letter in alphabet if letter != EPSILON]
        if len(declared) == 1 and declared[0] not in builder.letters:
            declared = list(declared[0])  # FAdo reads `$ ab` as two letters
        self._check_spaced_letters()
        if self.is_transducer:
            check_words(self.source, builder.letters, set(declared))
        builder.declare(declared, default="declared")
        builder.outputs = self.outputs
        return builder.finish()

    def _header_tokens(self) -> Iterator[str]:
        """Parts `*q_0` and `q_1,q_2`, unless a state or letter is really called so."""
        for token in self.header:
            if token[0] == '"' or token in self.builder.states or token in self.builder.letters:
                yield token
            else:
                yield from re.findall(r"[*$]|[^*$,]+", token)

    def _add_hash_state(self) -> None:
        """FAdo writes a state named # without quotes, so that its transitions look like comments."""
        builder, moves = self.builder, []
        for line, number in self.hash_lines:
            letter, _, target = line[2:].rpartition(" ")
            if letter in builder.letters or ("#" in builder.states and " " not in letter):
                moves.append((line, letter, _unquoted(target), number))
        is_state = "#" in builder.states or any(target == "#" for _, _, target, _ in moves)
        for line, letter, target, number in moves:
            if is_state:
                choice = "is read as a transition of the state '#'; start a comment with ## there"
                builder.add("#", letter, target, number)
                self.spaced.get(letter, []).append(number)
            elif target in builder.states:
                choice = 'is read as a comment; write "#" in quotes for a state, or ## for a comment'
            else:
                continue
            self.source.note("hash state", f"{shown(line)} {choice}", number)

    def _note_lone_states(self) -> None:
        named = set(map(_unquoted, self.header))
        for state, line in self.lone_states.items():
            if state not in self.builder.states and state not in named and not self.source.literal:
                choice = f"{shown(state)} is read as a state with no transitions, though FAdo would drop it"
                self.source.note("lone", f"{choice}; literal=True confirms it", line)
        self.builder.add_states(self.lone_states)

    def _check_spaced_letters(self) -> None:
        """A line with a field too many is a slip, unless its middle is a tuple or comes again."""
        for letter, lines in self.spaced.items():
            if letter[0] + letter[-1] == "()" or self.source.literal:
                continue
            if len(lines) == 1 or any(_unquoted(word) in self.builder.states for word in letter.split()[1:]):
                cause = f"too many fields (literal=True takes {shown(letter)} as one letter)"
                raise self.source.error(f"expected state, letter and target, but there are {cause}", lines[0])
            choice = f"{shown(letter)} is read as one letter; literal=True confirms it"
            self.source.note("spaces", choice, lines[0])


def _fields(line: str) -> list[str]:
    """The tokens before a comment: by FAdo's grammar if that fits the line, else between spaces."""
    tokens = _STRICT.findall(line)
    if not any(stray for _, stray in tokens):
        return [token for token, _ in tokens if token]
    return [token for token in _FREE.findall(line) if token]


def _has_written_ends(words: list[str]) -> bool:
    """FAdo's writers quote every state name of two or more characters, and never a letter."""
    return all(len(word) == 1 or word[0] == word[-1] == '"' for word in (words[0], words[-1]))


def _unquoted(token: str) -> str:
    return token[1:-1] if token[0] == '"' and token[-1] == '"' and len(token) > 2 else token


def write_fado(automaton: Automaton) -> Iterator[str]:
    if EPSILON in automaton.letters:
        raise ValueError(f"FAdo reserves the letter {EPSILON!r} for the empty word")
    states, letters = spelled(automaton, _fado_name)
    # FAdo's reader drops a state that has only a line to itself, so one with no transitions is made final.
    is_idle = (automaton.table == MISSING).all(axis=0)
    header = ["@DFA", *(states[state] for state in np.flatnonzero(is_idle))]
    if (automaton.table == MISSING).all(axis=1).any():
        header += ["$", *letters, *letters[: len(letters) == 1]]  # FAdo splits a lone name into characters
    yield " ".join(header) + "\n"
    yield from transition_lines(automaton, "{} {} {}\n", states, letters)


def _fado_name(name: str) -> str:
    if not re.fullmatch(r"\S+", name):
        raise ValueError(f"FAdo text cannot hold the name {shown(name)}, which is empty or has a space")
    return name if name.isascii() and name.isalnum() else f'"{name}"'
