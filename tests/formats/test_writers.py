"""Round trips, and whether FAdo and Graphviz take what is written."""

import csv
import io
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from FAdo import fio
from hypothesis import example, given, settings
from hypothesis import strategies as st

from fado_synch import Automaton, families
from fado_synch._formats.shared import names
from fado_synch._formats.writer import WRITERS

from .support import content_of, one, read_noting
from .test_fado import content_of_fado

AWKWARD = ['"', 'a"b', "a,b", "a\\", "\\n", "\\N", "<b>", "$x$", "é", "&amp;", "a/b", "ε", "[a-c]", "#", "*"]
AWKWARD += ["z", "'z", "a|b", "p&~q"]
AWKWARD += ["=1+1", "'=", "-", "->q", "__start0", "node", "final", "state", "{a}", ";", "NA", "@DFA"]
NAMES = st.sampled_from(AWKWARD) | st.text("ab01\"',;\\<>$é#*&/-=", min_size=1, max_size=4)
SPACED_NAMES = NAMES | st.builds("{} {}".format, NAMES, NAMES)


def written(automaton, format):
    return "".join(WRITERS[format](automaton))


@st.composite
def automata(draw, name):
    states = draw(st.lists(name, min_size=1, max_size=4, unique=True))
    letters = draw(st.lists(name, min_size=1, max_size=3, unique=True))
    table = [[draw(st.integers(-1, len(states) - 1)) for _ in states] for _ in letters]
    table[0][0] = max(table[0][0], 0)
    return Automaton(table, states, letters)


@settings(max_examples=150)
@given(automata(SPACED_NAMES))
@example(Automaton([[0] * len(AWKWARD)] * len(AWKWARD), AWKWARD, AWKWARD))
@example(Automaton([[1, -1]], ["p", "*"], "a"))
@example(Automaton([[1, 1, 1]], ["b*", "-a,b", "q"], "a"))
@example(Automaton([[0]], ["digraph g"], "a"))
@example(Automaton([[0]], ["<structure>"], "a"))
@example(Automaton([[1, 0]], ["p", "from letter to"], "a"))
def test_names_survive_dot_and_csv(automaton):
    for format in ("dot", "csv", "tsv"):
        (found,), _ = read_noting(written(automaton, format))
        assert found.states == automaton.states and content_of(found) == content_of(automaton), format
    assert one(written(automaton, "table")) == Automaton(automaton.table)


@settings(max_examples=80)
@given(automata(NAMES))
def test_names_survive_fado_text_in_both_readers(automaton):
    text = written(automaton, "fado")
    assert content_of(one(text)) == content_of(automaton) == content_of_fado(fio.readOneFromString(text))


def test_fado_text_keeps_an_unused_letter():
    automaton = Automaton([[-1]], ["p"], ["go"])
    text = written(automaton, "fado")
    assert content_of(one(text)) == content_of(automaton) == content_of_fado(fio.readOneFromString(text))


@pytest.mark.parametrize("format", WRITERS)
def test_blocks_do_not_show(format, monkeypatch):
    automaton = Automaton(families.cerny(5))
    whole = written(automaton, format)
    monkeypatch.setattr(names, "_BLOCK", 2)
    assert written(automaton, format) == whole


@pytest.mark.parametrize(("format", "name"), [("fado", "a b"), ("fado", "@epsilon"), ("csv", " a")])
def test_a_name_that_would_not_survive_is_refused(format, name):
    with pytest.raises(ValueError, match=repr(name)):
        next(WRITERS[format](Automaton([[0]], letters=[name])))


def test_no_csv_cell_is_a_formula():
    text = written(Automaton([[1, 0]], ["=1+1", "@SUM(A1)"], ["+a"]), "csv")
    assert [cell[0] for row in csv.reader(io.StringIO(text)) for cell in row] == ["s", *"'''''"]


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
def test_graphviz_shows_each_name_as_text():
    automaton = Automaton([[0] * len(AWKWARD)], AWKWARD, ["x"])
    loops = Automaton([[0]] * len(AWKWARD), ["x"], AWKWARD)
    for each in (automaton, loops):
        source = written(each, "dot").encode()
        svg, laid_out = (
            subprocess.run(["dot", kind], input=source, capture_output=True, check=True).stdout
            for kind in ("-Tsvg", "-Tdot")
        )
        texts = {element.text for element in ElementTree.fromstring(svg).findall(".//{*}text")}
        assert texts == {*AWKWARD, "x"}
        assert content_of(one(laid_out)) == content_of(each)
