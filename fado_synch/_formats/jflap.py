"""JFLAP's XML: the schema of versions 4 to 7 (.jff) and that of version 8 (.jflap)."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any
from xml.sax import ContentHandler, SAXParseException

from defusedxml import DefusedXmlException
from defusedxml.expatreader import create_parser

from .._core.automaton import Automaton, replaced
from .labels.inference import Hints, inferred_automaton
from .labels.lists import check_words
from .labels.readings import Diagram
from .shared.builder import Edge, indexed_if_any
from .shared.source import MAX_NESTING, Source, shown

_FINITE = {"fa", "fsa", "mealy", "moore", "mealy_machine", "moore_machine"}
_WRAPPERS = {"editor_panel", "transition_graph", "block_tm_graph"}  # of version 8
_OTHER_KINDS = {"pda": "a pushdown machine", "turing": "a Turing machine", "turingbb": "a Turing machine"}
_STORAGE = {"pop", "push", "write", "move"}
_DECLARATION = re.compile(r"\s*<\?xml[^>]*>")


def read_jflap(source: Source) -> Iterator[Automaton]:
    document = _parse(source)
    names = _state_names(source, document.states)
    edges, outputs = [], []
    functions = _output_functions(document, names)
    for record in document.transitions:
        for edge in _edges(source, record, names):
            edges.append(edge)
            if document.kind == "mealy":
                outputs.append(_output(record, "transout"))
            elif document.kind == "mealy_machine":
                outputs.append(functions.get((edge.tail, edge.label)))
    diagram = Diagram(source, names.values(), edges, edge_outputs=outputs)
    automaton = inferred_automaton(diagram, Hints(may_have_outputs=False), None, document.alphabet)
    if document.kind == "moore":  # its transitions only repeat the outputs of their targets
        outputs = [_output(record, "output") for record in document.states]
    elif document.kind == "moore_machine":
        outputs = [functions.get((name, "")) for name in names.values()]
    if document.kind in ("moore", "moore_machine"):
        automaton = replaced(automaton, _state_outputs=indexed_if_any(outputs))
    if not source.alphabets:  # valuations are no words
        check_words(source, dict.fromkeys(automaton.letters), set(document.alphabet))
    yield automaton


@dataclass
class _Record:
    """A state or a transition: the texts of its attributes and elements, by path such as `from/id`."""

    line: int
    depth: int
    texts: dict[str, list[str]] = field(default_factory=dict)

    def first(self, *paths: str) -> str | None:
        return next((self.texts[path][0] for path in paths if path in self.texts), None)


class _Document(ContentHandler):
    """Keeps the states and transitions as they stream by, and no tree."""

    def __init__(self, source: Source, parser: Any) -> None:
        super().__init__()
        self.source, self.parser = source, parser
        self.path: list[str] = []  # a version 8 structure goes by its type
        self.pieces: list[str] = []
        self.kind: str | None = None
        self.record: _Record | None = None
        self.states: list[_Record] = []
        self.transitions: list[_Record] = []
        self.outputs: list[_Record] = []  # version 8 keeps them apart
        self.alphabet: list[str] = []

    def error(self, cause: str) -> Exception:
        return self.source.error(cause, self.parser.getLineNumber())

    def startElement(self, name: str, attrs: Any) -> None:
        path, self.pieces = self.path, []
        if not path and name != "structure":
            raise self.error(f"not a known format: XML whose root is {shown(name)}, not JFLAP's 'structure'")
        if len(path) == MAX_NESTING:
            raise self.error(f"elements are nested deeper than the limit of {MAX_NESTING}")
        if name == "structure" and "type" in attrs:
            name = attrs["type"]
            if name not in _WRAPPERS and _WRAPPERS.issuperset(path):
                self.set_kind(name)
        elif self.record is None and path:
            at_top = path in (["structure"], ["structure", "automaton"])
            if path[-1] == "state_set" or (at_top and name in ("state", "block")):
                self.states.append(self.open_record(attrs))
            elif path[-1] == "transition_set" or (at_top and name == "transition"):
                self.transitions.append(self.open_record(attrs))
            elif path[-1] == "output_set":
                self.outputs.append(self.open_record(attrs))
            elif name == "transition" and path[0] == "structure":
                raise self.error("a building block holds a machine of its own, which is not read")
        path.append(name)

    def open_record(self, attributes: Any) -> _Record:
        texts = {key: [value] for key, value in attributes.items()}
        self.record = _Record(self.parser.getLineNumber(), len(self.path) + 1, texts)
        return self.record

    def characters(self, content: str) -> None:
        self.pieces.append(content)

    def endElement(self, name: str) -> None:
        path, record, text = self.path, self.record, "".join(self.pieces)
        if record is None:
            if path == ["structure", "type"]:
                self.set_kind(text.strip().lower())
            elif path[-2:] == ["input_alph", "symbol"] and text:
                self.alphabet.append(_label(text))
        elif len(path) == record.depth:
            self.record = None
        elif len(path) <= record.depth + 2 and name not in ("x", "y"):
            record.texts.setdefault("/".join(path[record.depth :]), []).append(text)
        path.pop()
        self.pieces = []

    def set_kind(self, kind: str) -> None:
        if kind not in _FINITE:
            name = _OTHER_KINDS.get(kind, f"JFLAP type {shown(kind)}")
            raise self.error(f"{name} is not a finite automaton")
        if self.kind is not None:
            raise self.error("a second machine in one JFLAP file")
        self.kind = kind


def _parse(source: Source) -> _Document:
    # The text is decoded already, so the declaration goes, and with it any blank lines before it.
    text = source.text
    if declaration := _DECLARATION.match(text):
        text = "\n" * declaration[0].count("\n") + text[declaration.end() :]
    parser = create_parser(forbid_dtd=True)
    document = _Document(source, parser)
    parser.setContentHandler(document)
    try:
        parser.feed(text.encode(errors="replace"))
        parser.close()
    except SAXParseException as fault:
        raise source.error(f"broken XML: {fault.getMessage()}", fault.getLineNumber()) from None
    except DefusedXmlException:
        raise document.error("a DOCTYPE is refused, since it can declare entities") from None
    if document.kind is None:
        raise source.error("the JFLAP file does not say what type of machine it holds")
    return document


def _state_names(source: Source, states: list[_Record]) -> dict[str, str]:
    """Each state's name by its id. JFLAP lets states share a name; those get their id added."""
    names: dict[str, str] = {}
    for record in states:
        key = (record.first("id") or "").strip()
        if not key or key in names:
            cause = f"two states have the id {shown(key)}" if key else "a state has no id"
            raise source.error(cause, record.line)
        names[key] = record.first("name") or f"q{key}"
    counts = Counter(names.values())
    unique = {key: name if counts[name] == 1 else f"{name}#{key}" for key, name in names.items()}
    return unique if len(set(unique.values())) == len(unique) else {key: key for key in names}


def _edges(source: Source, record: _Record, names: dict[str, str]) -> Iterator[Edge]:
    if not _STORAGE.isdisjoint(record.texts):
        raise source.error("a transition works a stack or tape, so this is no finite automaton", record.line)
    ends = []
    for end in ("from", "to"):
        keys = record.texts.get(f"{end}/id") or record.texts.get(end, [])
        if len(keys) != 1:
            raise source.error(f"a transition needs one <{end}>, not {len(keys)}", record.line)
        if (key := keys[0].strip()) not in names:
            raise source.error(f"a transition names the unknown state id {shown(key)}", record.line)
        ends.append(names[key])
    for text in record.texts.get("read") or record.texts.get("input") or [""]:
        yield Edge(ends[0], ends[1], _label(text), record.line)


def _output_functions(document: _Document, names: dict[str, str]) -> dict[tuple[str | None, str], str | None]:
    """Version 8's outputs, by state and input. A Moore machine's have no input."""
    states = (names.get((record.first("state/id") or "").strip()) for record in document.outputs)
    inputs = (_label(record.first("input") or "") for record in document.outputs)
    return dict(zip(zip(states, inputs), (_output(record, "output") for record in document.outputs)))


def _output(record: _Record, path: str) -> str | None:
    texts = record.texts.get(path)
    return (_label(texts[0]) or None) if texts else None


def _label(text: str) -> str:
    """A lone space is a letter; other white space is layout."""
    return text if text == " " else text.strip()
