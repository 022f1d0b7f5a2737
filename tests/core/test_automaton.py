import copy
import pickle
from xml.etree import ElementTree

import numpy as np
import pytest

from fado_synch import Automaton, NotDeterministic, families
from fado_synch._core.automaton import replaced, with_outputs
from fado_synch._inputs import as_automaton

EXPECTED = Automaton([[1, 0], [0, -1]], "pq", "ab")


@pytest.mark.parametrize(
    "transitions",
    [
        [("p", "b", "p"), ["p", "a", "q"], ("q", "a", "p"), ("q", "a", "p")],
        iter(np.array([list("paq"), list("pbp"), list("qap")])),
        {"p": {"b": "p", "a": "q"}, "q": {"a": "p", "b": None}},
        {"p": {"a": {"q"}, "b": frozenset("p")}, "q": {"a": ["p"], "b": set(), "": set()}},
        {("p", "a"): "q", ("p", "b"): "p", ("q", "a"): "p"},
    ],
)
def test_from_transitions(transitions):
    assert Automaton.from_transitions(transitions) == EXPECTED


def test_names_of_any_kind_and_order():
    one, both = frozenset({1}), frozenset({1, 2})
    assert Automaton.from_transitions({one: {0: both}, both: {}}) == Automaton([[1, -1]], [one, both], [0])
    assert Automaton.from_transitions([(0, "a", (1, 2)), (0, 5, 0)]).table.tolist() == [[1, -1], [0, -1]]
    assert len(Automaton.from_transitions([(0, "a", (0, 1))], states=[0, (0, 1)]).states) == 2
    ordered = Automaton.from_transitions([("p", "a", "q")], states={"r", "q", "p"}, letters="ba")
    assert ordered == Automaton([[-1, -1, -1], [1, -1, -1]], "pqr", "ba")


@pytest.mark.parametrize(
    ("arguments", "kind", "cause"),
    [
        (([(0, "a", 0), (0, "a", 1)],), NotDeterministic, "both 0 and 1 on the letter 'a'"),
        (({0: {"a": {0, 1}}},), NotDeterministic, "both"),
        (({0: {"": {0}}},), NotDeterministic, "epsilon"),
        ((["paq"],), ValueError, "a transition is"),
        (({0: 1},), ValueError, "needs a dict"),
        (({"p": {"a": ("x", "q")}, "q": {"a": ("y", "q")}},), ValueError, "looks like an output and a state"),
        (([("p", "a", ("p", "x"))],), ValueError, "looks like an output"),
        (({"p": ("x", {"a": "p"})},), ValueError, "AALpy machine can itself be passed"),
        (([],), ValueError, "at least one state"),
        (([(0, "a", 1)], [0]), ValueError, "1, which is not among the states"),
        (([(0, "a", 0)], None, "b"), ValueError, "'a', which is not among the letters"),
        (([(0, "a", 0)], [0, 0]), ValueError, "named twice"),
        (("file.dot",), TypeError, "not str"),
    ],
)
def test_bad_transitions(arguments, kind, cause):
    with pytest.raises(kind, match=cause):
        Automaton.from_transitions(*arguments)


def test_a_reduced_alphabet_stays_known():
    reduced = replaced(EXPECTED, _reduced=True, _alphabet_size=8)
    assert (EXPECTED.reduced, EXPECTED.alphabet_size) == (False, 2) and reduced != EXPECTED
    for twin in (copy.copy(reduced), copy.deepcopy(reduced), pickle.loads(pickle.dumps(reduced))):
        assert (twin.reduced, twin.alphabet_size) == (True, 8) and "reduced from 8" in repr(twin)
    with pytest.raises(AttributeError):
        reduced.reduced = False


def test_it_shows_briefly_and_as_text():
    assert repr(EXPECTED) == "<Automaton: 2 states ('p', 'q'), 2 letters ('a', 'b'), partial>"
    large = Automaton(families.de_bruijn(3, 20), letters=["x" * 500 + str(i) for i in range(20)])
    assert len(repr(large)) < 200 and len(large._repr_html_()) < 3000
    page = ElementTree.fromstring(Automaton([[1, -1]], ["<b>&", "\x1b[0m"], ["</table>"])._repr_html_())
    cells = [[cell.text for cell in row] for row in page.iter("tr")]
    assert cells == [[None, "</table>"], ["<b>&", "\\x1b[0m"], ["\\x1b[0m", "–"]]


def test_outputs_are_kept_and_change_nothing_else():
    machine = Automaton(*EXPECTED, outputs=[[("x", 1), ("y", 2)], "xy"], state_outputs=np.array([5, 7]))
    assert machine == EXPECTED and len(tuple(machine)) == 3
    assert EXPECTED.outputs is EXPECTED.state_outputs is None
    assert b"fado_synch._" not in pickle.dumps(machine)
    for twin in (copy.deepcopy(machine), pickle.loads(pickle.dumps(machine))):
        assert twin.outputs.tolist() == [[("x", 1), ("y", 2)], ["x", "y"]] and twin.state_outputs == (5, 7)
    with pytest.raises(ValueError, match="read-only"):
        machine.outputs[0, 0] = "z"
    assert as_automaton(machine, "loop").outputs[1].tolist() == ["x", None]
    with_sink = as_automaton(machine, "sink")
    assert with_sink.outputs[1].tolist() == ["x", None, None] and with_sink.state_outputs == (5, 7, None)


def test_a_readers_outputs_may_repeat_or_lack():
    machine = with_outputs(EXPECTED, (np.array([[0, 1], [2, -1]]), ["x", "x", None]), fault="why")
    assert machine.outputs.tolist() == [["x", "x"], [None, None]] and EXPECTED.outputs is None
    assert as_automaton(machine, "sink")._output_fault == "why"


@pytest.mark.parametrize(
    ("given", "kind", "cause"),
    [
        ({"outputs": ["xy"]}, ValueError, "for each letter, 2 in all, but has 1"),
        ({"outputs": ["xy", "xyz"]}, ValueError, r"outputs\[1\] needs an entry for each state"),
        ({"outputs": [0, 1]}, TypeError, r"outputs\[0\] must be a list"),
        ({"state_outputs": {"p": 0, "q": 1}}, TypeError, "must be a list"),
        ({"state_outputs": [[0], [1]]}, TypeError, "hashable"),
        ({"state_outputs": np.array([np.nan, np.nan])}, ValueError, "nan"),
    ],
)
def test_bad_outputs(given, kind, cause):
    with pytest.raises(kind, match=cause):
        Automaton(*EXPECTED, **given)
