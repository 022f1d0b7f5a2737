"""Graphviz DOT: which nodes are states, and which edges are transitions."""

import json
import re
from collections import Counter
from collections.abc import Iterator

from ..._core.automaton import Automaton, replaced
from ..labels.inference import inferred_automaton
from ..labels.lists import first_edges, note_label_zero
from ..labels.readings import Diagram
from ..shared.builder import Edge, diagram_automaton, indexed_if_any
from ..shared.source import Source, shown
from . import vcsn
from .edges import NO_OUTLINE, coloured_edges, drawn_edges, is_blank, is_invisible
from .label_text import hints_of, label_texts, plain_text, spelling_clash, state_outputs
from .syntax import Attributes, Graph, graphs

_LEARNER_START = re.compile(r"__start\d*")  # AALpy, LearnLib
_VCSN_END = re.compile(r"[IF]\d*")
_START_WORD = re.compile(r"_*(?:start|init|initial|begin|entry|dummy|fake|null|nil)?_*\d*", re.I)
_MONA_NONE = re.compile(r"0\.0")  # LTLf2DFA's list of final states, when there are none


def read_dot(source: Source) -> Iterator[Automaton]:
    for graph in graphs(source):
        yield _automaton(source, graph)


def _automaton(source: Source, graph: Graph) -> Automaton:
    edges = list(drawn_edges(source, graph))
    context = graph.attributes.get("vcsn_context")
    is_ours = graph.attributes.get("fado_synch_labels") == "verbatim"
    reserved = None if is_ours else _LEARNER_START if context is None else _VCSN_END
    if graph.name == "MONA_DFA":
        reserved = _MONA_NONE
    is_unlabelled = context is None and not any(edge.label for edge in edges)
    if is_unlabelled and (automaton := _by_colour(source, graph, reserved)):
        return automaton
    markers = _markers(source, graph, edges, reserved)
    edges = [edge for edge in edges if edge.tail not in markers and edge.head not in markers]
    first = first_edges(edges)
    if unlabelled := first.get(""):
        arrow = f"{shown(unlabelled.tail)} -> {shown(unlabelled.head)}"
        cause = f"the edge {arrow} has no label: an epsilon move, or no automaton"
        raise source.error(cause, unlabelled.line)
    if graph.is_strict and len({edge[:2] for edge in edges}) < len(edges):
        choice = "parallel edges are all read, though Graphviz draws only one in a strict graph"
        source.note("strict", choice, graph.line)

    states = [node for node in graph.nodes if node not in markers]
    if context is not None:
        declared = vcsn.alphabet(source, context)
        pairs = {label: vcsn.moves(source, edge, context, declared) for label, edge in first.items()}
        letters = {label: [letter for letter, _ in found] for label, found in pairs.items()}
        outputs = [output for edge in edges for _, output in pairs[edge.label]]
        automaton = diagram_automaton(source, states, edges, letters, graph.line, declared, outputs=outputs)
    elif is_ours:
        letters = {label: [plain_text(label)] for label in first}
        unused = _unused(source, graph)
        automaton = diagram_automaton(source, states, edges, letters, graph.line, unused, default="declared")
    else:
        texts = label_texts(source, graph, first)
        if clash := spelling_clash(texts):
            source.note("angles", clash)
        if graph.name == "FST" and any(re.match(r"0(?:[:/]|$)", text) for text in texts.values()):
            note_label_zero(source)
        diagram, hints = Diagram(source, states, edges, texts), hints_of(graph, states, texts)
        automaton = inferred_automaton(diagram, hints, graph.line, advice=clash and f" ({clash})")
        if moore := indexed_if_any(state_outputs(source, graph, states)):
            automaton = replaced(automaton, _state_outputs=moore)
    names = tuple(map(plain_text, automaton.states))
    return replaced(automaton, states=names) if len(set(names)) == len(names) else automaton


def _unused(source: Source, graph: Graph) -> list[str]:
    """The letters that are on no edge, as our writer lists them."""
    try:
        letters = json.loads(plain_text(graph.attributes.get("fado_synch_unused", "[]")))
    except (ValueError, RecursionError):
        letters = None
    if not isinstance(letters, list) or not all(isinstance(letter, str) for letter in letters):
        raise source.error("fado_synch_unused must be a list of letters in JSON", graph.line)
    return letters


def _by_colour(source: Source, graph: Graph, reserved: re.Pattern[str] | None) -> Automaton | None:
    """The automaton of a graph with no labels, if each colour is a letter, as in a road colouring."""
    markers = {node for node, attributes in graph.nodes.items() if _is_faint(attributes)}
    markers.update(filter(reserved.fullmatch, graph.nodes) if reserved else ())
    markers = markers if len(markers) < len(graph.nodes) else set()  # the states may be drawn as points
    arrows = [arrow for arrow in graph.edges if markers.isdisjoint(arrow[:2])]
    if not (edges := coloured_edges(arrows)):
        return None
    states = [node for node in graph.nodes if node not in markers]
    letters = {edge.label: [edge.label] for edge in edges}
    choice = "the edges have no labels, so each colour or style is read as a letter"
    source.note("colours", choice, graph.line)
    return diagram_automaton(source, states, edges, letters, graph.line, (), f" ({choice})")


def _markers(source: Source, graph: Graph, edges: list[Edge], reserved: re.Pattern[str] | None) -> set[str]:
    """The nodes that only carry the arrow of an initial or final state, or a caption."""
    leaving, entering = Counter(edge.tail for edge in edges), Counter(edge.head for edge in edges)
    labelled = {node for edge in edges if edge.label for node in edge[:2]}
    faint = {node for node, attributes in graph.nodes.items() if _is_faint(attributes)}
    # Where the states themselves are drawn as points or bare text, looks alone prove nothing.
    looks_tell = not any(edge.label and edge.tail in faint and edge.head in faint for edge in edges)
    markers = set()
    for node, attributes in graph.nodes.items():
        if node in leaving and node in entering:
            continue
        if reserved and reserved.fullmatch(node):
            markers.add(node)
        elif reserved and node == "\\n" and node not in leaving and node not in entering:
            markers.add(node)  # some versions of pydot add it to a graph that they have read
        elif node in labelled:
            if looks_tell and leaving[node] == 1 and is_invisible(node, attributes):
                markers.add(node)  # its arrow says "start", or the like
        elif node in faint:
            if looks_tell or node in leaving or node in entering:
                markers.add(node)
        elif leaving[node] and (is_blank(attributes.get("label", node)) or _is_start_word(node)):
            source.note("start", f"the node {shown(node)} is read as a start arrow, not as a state")
            markers.add(node)
    return markers


def _is_start_word(node: str) -> bool:
    return len(node) < 20 and any(map(str.isalpha, node)) and bool(_START_WORD.fullmatch(node))


def _is_faint(attributes: Attributes) -> bool:
    return bool(attributes) and (attributes.get("shape") in NO_OUTLINE or is_invisible("?", attributes))
