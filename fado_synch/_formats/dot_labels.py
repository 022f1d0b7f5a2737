"""The letters on the edges of a DOT graph, as model learners, FAdo and people write them."""

import html
import re
from collections.abc import Mapping

from .builder import Edge
from .dot_syntax import HTML
from .labels import cut, letters_of, masked, note_commas, split_list
from .source import Source, shown

_ESCAPE = re.compile(r"\\(.)|&#?\w{1,8};", re.S)
_BREAK = re.compile(r"<br\b[^<>]*>|</tr\s*>", re.I)
_TAG = re.compile(r"<[^<>]*>")
_PROBABILITY = re.compile(r"[01]\.\d+|[01]")
_STACK_ACTION = re.compile(r"/ (?:push|pop)\(")
_ARROW = re.compile("->|→")
_OTHER_OUTPUT_SIGNS = (":", "|", "→", "->", ";")


def plain_text(text: str) -> str:
    """A quoted string as Graphviz shows it, but for unknown escapes, which keep their backslash."""
    return _ESCAPE.sub(_unescaped, text) if "\\" in text or "&" in text else text


def _unescaped(escape: re.Match[str]) -> str:
    if escape[1] is None:
        return html.unescape(escape[0])
    return "\\" if escape[1] == "\\" else "\n" if escape[1] in "nlr" else escape[0]


def label_letters(source: Source, first: Mapping[str, Edge]) -> tuple[dict[str, list[str]], bool]:
    """The letters of each distinct label, and whether outputs were dropped.

    The labels of a graph are judged together, since one alone does not show the kind of machine.
    """
    lines = {label: _lines(label) for label in first}
    if not source.literal:
        _refuse_stacks(source, first, lines)
        lines = _without_probabilities(source, first, lines)
    has_outputs = source.outputs != "keep"
    if has_outputs and _outputs_are_below(lines):
        items = {label: [item.strip() for item in lines[label][0].split(" | ")] for label in first}
        if source.outputs is None:
            choice = (
                'the second line of each label is read as its output; outputs="keep" reads it as a letter'
            )
            source.note("outputs", choice)
    elif has_outputs and (sign := _output_sign(source, first, lines)):
        items = _mealy_inputs(source, first, lines, sign)
    else:
        has_outputs = False
        items = {label: _listed(source, lines[label], edge) for label, edge in first.items()}
    letters = {label: letters_of(source, items[label], edge) for label, edge in first.items()}
    _note_unsplit(source, first, letters)
    return letters, has_outputs


def _lines(label: str) -> list[str]:
    if label.startswith(HTML):
        rows = (html.unescape(_TAG.sub("", row)) for row in _BREAK.split(label[1:]))
        lines = [" ".join(row.split()) for row in rows]
    else:
        # In a label for LaTeX, \lambda is not a line break followed by "ambda".
        lines = [line.strip() for line in plain_text(re.sub(r"(?<!\\)\\lambda", "λ", label)).split("\n")]
    # A list may be wrapped after a comma.
    lines = [line[:-1] if len(line) > 1 and line[-1] == "," else line for line in lines[:-1]] + lines[-1:]
    return [line for line in lines if line] or [""]


def _listed(source: Source, lines: list[str], edge: Edge) -> list[str]:
    """The items of a label with no output. A line break counts as a comma."""
    if source.commas == "keep":
        return ["\n".join(lines)]
    if len(lines) > 1 and source.commas is None and source.outputs is None:
        choice = 'each line of a label is read as a letter; commas="keep" reads them as one'
        source.note("commas", choice, edge.line)
    return [item for line in lines for item in split_list(source, line, edge)]


def _refuse_stacks(source: Source, first: Mapping[str, Edge], lines: Mapping[str, list[str]]) -> None:
    """AALpy's `a / push(x)` among labels with no output, and the textbook's `a, X → Y`."""
    slashed = [label for label in first if "/" in lines[label][0]]
    suspects = slashed if all(_STACK_ACTION.search(lines[label][0]) for label in slashed) else []
    for label in first:
        if "," in (parts := _ARROW.split(masked(lines[label][0]), 1))[0] and len(parts) == 2:
            suspects = suspects or ([] if slashed else [label])
    if suspects and source.outputs is None:
        raise source.error(
            f"{shown(lines[suspects[0]][0])} works a stack or tape, so this is not a finite automaton "
            "(literal=True reads it as one)",
            first[suspects[0]].line,
        )


def _without_probabilities(
    source: Source, first: Mapping[str, Edge], lines: dict[str, list[str]]
) -> dict[str, list[str]]:
    """AALpy's stochastic models end each label with `:0.25`. They are deterministic if all say 1."""
    parts = {label: lines[label][-1].rpartition(":") for label in first}
    numbers = {label: number.strip() for label, (_, _, number) in parts.items()}
    if not all(map(_PROBABILITY.fullmatch, numbers.values())) or "." not in "".join(numbers.values()):
        return lines
    for label, number in numbers.items():
        if float(number) != 1:
            raise source.error(
                f"not deterministic: state {shown(first[label].tail)} moves with probability {shown(number)} "
                "(literal=True takes the number as part of a letter)",
                first[label].line,
            )
    return {label: [*lines[label][:-1], parts[label][0].strip() or numbers[label]] for label in first}


def _outputs_are_below(lines: Mapping[str, list[str]]) -> bool:
    """Whether every label is `<in1 | in2<br/>output>`."""
    return bool(lines) and all(
        label.startswith(HTML) and "<br" in label.lower() and len(rows) <= 2 and "/" not in rows[0]
        for label, rows in lines.items()
    )


def _output_sign(source: Source, first: Mapping[str, Edge], lines: Mapping[str, list[str]]) -> str | None:
    """The sign that parts input from output, if this is a Mealy machine."""
    texts = {label: "\n".join(rows) for label, rows in lines.items()}
    masks = {label: masked(text) for label, text in texts.items()}
    slashed = [label for label, mask in masks.items() if _has_output(mask)]
    if slashed:
        if len(slashed) < len(first) and source.outputs is None:
            text, line = texts[slashed[0]], first[slashed[0]].line
            choice = f'{shown(text)} is read as input/output, though some labels have no /; outputs="keep"'
            source.note("outputs", f"{choice} takes it as one letter", line)
        return "/"
    for sign in _OTHER_OUTPUT_SIGNS:
        if masks and all(sign in mask[1:-1] for mask in masks.values()):
            if source.outputs == "drop":
                return sign
            choice = f'{shown(sign)} is read as part of each letter; outputs="drop" cuts the labels there'
            source.note("outputs", choice)
    return None


def _has_output(mask: str) -> bool:
    """A slash that stands alone in a list, as in `+, /`, is a letter."""
    return any("/" in item and item.strip() != "/" for item in mask.split(","))


def _mealy_inputs(
    source: Source, first: Mapping[str, Edge], lines: Mapping[str, list[str]], sign: str
) -> dict[str, list[str]]:
    """The inputs of `a, b / x` and of `a/x, b/y`, where a line break may stand for a comma."""
    texts = {label: "\n".join(rows) for label, rows in lines.items()}
    is_spaced = all(f" {sign} " in f"{text} " for text in texts.values() if sign in text)
    inputs: dict[str, list[str]] = {label: [] for label in first}
    # A bare item after an output either goes on with that output or is another input.
    between: dict[str, list[str]] = {label: [] for label in first}
    last: dict[str, list[str]] = {}
    for label, edge in first.items():
        waiting: list[str] = []
        for piece, after_comma in _pieces(source, texts[label], sign):
            place = _sign_place(piece, sign, is_spaced)
            if place < 0:
                waiting.append(piece)
                continue
            if after_comma:
                note_commas(source, texts[label], edge)
            (between if inputs[label] else inputs)[label] += waiting
            inputs[label].append(piece[:place].strip())
            waiting = []
        last[label] = waiting if inputs[label] else []
        inputs[label] = inputs[label] or _listed(source, lines[label], edge)
    known = {item for items in inputs.values() for item in items}
    for label, edge in first.items():
        inputs[label] += [item for item in between[label] if item in known]
        if source.outputs is None and not known.isdisjoint(last[label]):
            choice = f'the end of {shown(texts[label])} is read as output; outputs="drop" confirms it'
            source.note("outputs", choice, edge.line)
    return inputs


def _pieces(source: Source, text: str, sign: str) -> list[tuple[str, bool]]:
    """The items of a label, each with whether a comma comes before it."""
    pieces = []
    for line in text.replace(f"\n{sign}", f" {sign}").split("\n"):
        is_whole = source.commas == "keep" or line[:1] + line[1:].lstrip()[:1] == f",{sign}"
        items = [line] if is_whole else cut(line, masked(line), ",")
        pieces += [(item.strip(), index > 0) for index, item in enumerate(items)]
    return pieces


def _sign_place(piece: str, sign: str, is_spaced: bool) -> int:
    """Where the output begins, or -1. If all labels space their sign, `GET /a / 200` is cut at the second."""
    mask = masked(piece)
    places = (f"{mask} ".find(f" {sign} ") if is_spaced else -1, mask.find(sign, 1), mask.find(sign))
    return next((place for place in places if place >= 0), -1)


def _note_unsplit(source: Source, first: Mapping[str, Edge], letters: Mapping[str, list[str]]) -> None:
    """Warn of `a|b` or `a b` next to the letters a and b: it may be a list in a spelling of its own."""
    alphabet = {letter for found in letters.values() for letter in found}
    for label, found in letters.items():
        for letter in found:
            parts = re.split(r"[|;\s]+", letter)
            if len(parts) > 1 and not source.literal and all(part in alphabet for part in parts):
                choice = f"{shown(letter)} is read as one letter; literal=True confirms it, a comma splits it"
                source.note("lists", choice, first[label].line)
