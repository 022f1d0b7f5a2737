"""The automaton of a diagram under the reading that the judge takes, and what the user is told of it."""

import re
from collections.abc import Iterator, Sequence

from .._core.automaton import Automaton
from .._core.errors import FormatError
from .builder import built
from .guards import GUARD_SIGN, Guards
from .judge import Judge, Keywords, Signs
from .outputs import SIGNS, has_slash
from .readings import Diagram, Fit, Reading
from .source import shown

# Labels that may stand for many letters, though no reading can tell for which.
_CONDITION = re.compile(
    r" & |&&|\|\||∧|^(?:~.|Implies\(|Equivalent\(|ITE\(|(?:else|other(?:wise)?|any|Σ|\*)$)"
)


def judged(
    diagram: Diagram, signs: Signs, line: int | None = None, declared: Sequence[str] = (), advice: str = ""
) -> Automaton:
    """`declared` is the alphabet that the file declares. `advice` is added to a refusal."""
    source, judge = diagram.source, Judge(diagram, signs)
    labels = source.labels or ("names" if source.literal else None)
    keywords = {"outputs": source.outputs, "commas": source.commas, "labels": labels}
    given = {key: value for key, value in keywords.items() if value}
    taken = judge.choice(given)
    letters, notes = diagram.trial(taken)
    source.notes = notes | source.notes
    for kind, remark, label in _remarks(judge, taken, given):
        source.note(kind, remark, diagram.first[label].line)
        advice += f" ({remark})"
    if isinstance(letters, FormatError):
        raise FormatError(f"{letters}{advice}")
    if taken.outputs != "keep":
        advice = f", whatever the outputs{advice}"
    if isinstance(letters, Guards):
        return letters.automaton(source, diagram.states, diagram.edges, advice)
    return built(source, diagram.states, diagram.edges, letters, line, declared, advice)


def _remarks(judge: Judge, taken: Reading, given: Keywords) -> Iterator[tuple[str, str, str]]:
    """For each rival: the kind of doubt, what was taken and the way to the other, and an example."""
    diagram, usual = judge.diagram, judge.readings(given)[0]
    told = set()
    for other in judge.rivals(taken, given):
        key, label = other.differences(taken)[0], _example(diagram, taken, other)
        if key in told and diagram.fit(other) <= diagram.fit(taken):
            continue
        remark = _description(diagram, taken, key, label)
        if other == usual:
            remark += ", since only then is the automaton complete and deterministic"
        if diagram.fit(other) >= Fit.PARTIAL and (keywords := judge.keywords_for(other, given)):
            spelled = " ".join(f'{name}="{value}"' for name, value in keywords.items())
            remark += f"; {spelled} reads it as {_meaning(diagram, other, label)}"
        elif diagram.fit(taken) < Fit.PARTIAL:
            continue
        else:
            if other != usual and diagram.fit(other) == Fit.NONDETERMINISTIC:
                remark += f", since as {_meaning(diagram, other, label)} it is not deterministic"
            remark += f'; {key}="{getattr(taken, key) or "split"}" confirms it'
        told.add(key)
        yield f"{key}: {getattr(taken, key)}, not {getattr(other, key)}", remark, label
    if "labels" not in {*told, *given} and taken.labels == "names":
        items = diagram.items(taken)
        condition = next((label for label in items if any(map(_CONDITION.search, items[label]))), None)
        if condition is not None and diagram.fit(taken) == Fit.PARTIAL:
            remark = f"{_description(diagram, taken, 'labels', condition)}, not as a guard or wildcard"
            yield "guards", f'{remark}; labels="names" confirms it', condition


def _example(diagram: Diagram, one: Reading, other: Reading) -> str:
    """The first label on which two readings differ."""
    if "guards" in (one.labels, other.labels):
        return max(diagram.texts, key=lambda label: bool(GUARD_SIGN.search(diagram.texts[label])))
    mine, theirs = diagram.trial(one).letters, diagram.trial(other).letters
    if not (isinstance(mine, dict) and isinstance(theirs, dict)):
        mine, theirs = diagram.items(one), diagram.items(other)
    return max(diagram.texts, key=lambda label: mine[label] != theirs[label])


def _description(diagram: Diagram, reading: Reading, key: str, label: str) -> str:
    text = diagram.texts[label]
    if key == "outputs" and reading.outputs == "line":
        return f"the second line of {shown(text)} is read as its output"
    if key == "outputs" and reading.outputs in SIGNS:
        is_patchy = reading.outputs == "slash" and not all(map(has_slash, diagram.texts.values()))
        but = ", though some labels have no /" if is_patchy else ""
        return f"{shown(text)} is read as input{SIGNS[reading.outputs][0]}output{but}"
    if key == "commas" and len(diagram.items(reading)[label]) > 1:
        if "," in text:
            return f"the comma in {shown(text)} is read as separating letters"
        return f"each line of {shown(text)} is read as a letter"
    if reading.outputs in SIGNS and reading.labels == "names" and "," in text:
        return f"the end of {shown(text)} is read as output"
    return f"{shown(text)} is read as {_meaning(diagram, reading, label)}"


def _meaning(diagram: Diagram, reading: Reading, label: str) -> str:
    if reading.labels == "guards":
        return "a Boolean guard"
    letters = diagram.trial(reading).letters
    found = (letters if isinstance(letters, dict) else diagram.items(reading))[label]
    if not found:
        return "a list"
    if len(found) == 1:
        return "one letter" if found[0] == diagram.texts[label] else f"the letter {shown(found[0])}"
    return "the letters " + ", ".join([*map(shown, found[:3]), *["..."] * (len(found) > 3)])
