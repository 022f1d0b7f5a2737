"""Letters, inputs and errors of the three public functions."""

import numpy as np
import pytest
from FAdo import fio
from FAdo.common import Epsilon, Word

import fado_synch
from fado_synch import (
    Automaton,
    IncompleteAutomaton,
    families,
    is_synchronized_by,
    reset_threshold,
    synchronizing_word,
    to_fado,
)
from fado_synch._core.automaton import replaced
from tests import naive

from .automata import SHAPES

METHODS = ["auto", "fast", "greedy", "beam", "shortest"]
CERNY = Automaton(families.cerny(4), letters="ab")


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("letters", [("go", "turn"), ((0, 1), (1, 0)), (1, 0), range(5, 7), (None, 2.5)])
def test_letters_are_the_users_own(letters, method):
    automaton = Automaton(CERNY.table, letters=letters)
    word = synchronizing_word(automaton, method)
    assert naive.resets(CERNY.table, [letters.index(letter) for letter in word])
    assert is_synchronized_by(automaton, word) is True


@pytest.mark.parametrize("dtype", [np.uint8, np.int32, np.int64])
def test_a_bare_table_gives_plain_integers(dtype):
    word = synchronizing_word(CERNY.table.astype(dtype), "shortest")
    assert word == [0, 1, 1, 1, 0, 1, 1, 1, 0]
    assert {type(letter) for letter in word} == {int}


def test_methods_on_fado_objects():
    dfa = to_fado(CERNY)
    assert dfa.synchronizingWord("shortest") == list("abbbabbba")
    assert dfa.resetThreshold() == 9
    assert dfa.isSynchronizedBy(dfa.synchronizingWord())
    assert not dfa.isSynchronizedBy("abbbabbb")


@pytest.mark.parametrize("method", METHODS)
def test_one_state_and_no_letters(method):
    assert synchronizing_word([[0], [0]], method, max_length=0) == []
    assert synchronizing_word(np.empty((0, 1), int), method) == []
    assert synchronizing_word(np.empty((0, 2), int), method) is None
    assert is_synchronized_by(np.empty((0, 1), int), [])
    assert not is_synchronized_by(np.empty((0, 2), int), [])


def test_partial_automata():
    table = Automaton([[1, 2, -1], [0, 0, 2]])
    for function in (synchronizing_word, reset_threshold, lambda table: is_synchronized_by(table, [0])):
        with pytest.raises(IncompleteAutomaton):
            function(table)
    assert reset_threshold(table, "sink") == naive.reset_threshold([[1, 2, 3, 3], [0, 0, 2, 3]]) == 3
    assert synchronizing_word(table, "shortest", "loop") == [0, 0]
    assert is_synchronized_by(table, [0, 0], "loop")
    assert not is_synchronized_by(table, [0, 0], "sink")


@pytest.mark.parametrize(
    "form", [str, list, tuple, iter, lambda text: Word(list(text)), lambda text: np.array(list(text))]
)
def test_forms_of_a_word(form):
    assert is_synchronized_by(CERNY, form("abbbabbba"))
    assert not is_synchronized_by(CERNY, form("abbbabbb"))


def test_fados_empty_word():
    assert not is_synchronized_by(CERNY, Epsilon)
    assert is_synchronized_by([[0]], Epsilon)


@pytest.mark.parametrize(
    ("automaton", "word", "message"),
    [
        (CERNY, "abbbabbbac", r"word\[9\] is the unknown letter 'c'; the letters are \['a', 'b'\]"),
        (CERNY, ["a", ["b"], "a"], r"word\[1\] is the unknown letter \['b'\]"),
        (CERNY.table, [0, -1], "unknown letter -1"),
        (CERNY.table, np.array([2]), "unknown letter 2"),
        (CERNY.table, "01", "unknown letter '0'"),
    ],
)
def test_an_unknown_letter_is_named(automaton, word, message):
    with pytest.raises(ValueError, match=message):
        is_synchronized_by(automaton, word)


@pytest.mark.parametrize("word", [None, 3, {"a", "b"}])
def test_what_is_not_a_word(word):
    with pytest.raises(TypeError, match="a word is a sequence of letters"):
        is_synchronized_by(CERNY, word)


@pytest.mark.parametrize("options", [{"method": "best"}, {"max_length": -1}, {"memory_limit": "2G"}])
def test_bad_options_are_named(options):
    with pytest.raises((TypeError, ValueError), match=next(iter(options))):
        synchronizing_word(CERNY, **options)


def test_huge_limits():
    assert reset_threshold(CERNY, memory_limit=10**30, max_length=10**30) == 9


@pytest.mark.parametrize("shape", SHAPES)
def test_replay_turns_true_at_the_same_letter_as_the_naive_one(shape):
    rng = np.random.default_rng(0)
    for _ in range(25):
        table = shape(rng.integers(4, 20), rng.integers(1, 5), rng).tolist()
        word = []
        for _ in range(12):  # periodic stretches, which are replayed by squaring
            word += rng.integers(len(table), size=rng.integers(1, 5)).tolist() * rng.choice([1, 3, 150])
        word += synchronizing_word(table) or []
        states, turn = set(range(len(table[0]))), 0
        while len(states) > 1 and turn < len(word):
            states, turn = {table[word[turn]][state] for state in states}, turn + 1
        assert is_synchronized_by(table, word[:turn]) == is_synchronized_by(table, word) == (len(states) == 1)
        assert not is_synchronized_by(table, word[: turn - 1])


NAMED = Automaton([[1, 2, -1], [0, 0, 0]], states=["p", frozenset("q"), ["r"]], letters="ab")


def test_states_are_given_and_returned_by_name():
    dfa, careful = to_fado(NAMED), {"partial": "careful"}
    assert dfa.isSynchronizing(target=["r"], **careful) is True
    assert dfa.synchronizingWord("shortest", subset=["p"], target={"q"}, **careful) == ["a"]
    assert dfa.resetThreshold("careful", target=["r"]) == 3
    assert dfa.isSynchronizedBy("a", "careful", subset=["p"]) and not dfa.isSynchronizedBy("a", "careful")
    assert dfa.image("a", ["p", {"q"}], **careful) == [{"q"}, ["r"]]
    assert dfa.compressingWord(2, **careful) == dfa.avoidingWord([["r"]], **careful) == ["b"]
    assert (dfa.rank("careful"), dfa.resetStates("careful")) == (1, list(NAMED.states))
    assert dfa.resetStates("sink") == ["sink"] and dfa.image("a", partial="sink")[-1] == "sink"


@pytest.mark.parametrize(
    ("automaton", "options", "message"),
    [
        (NAMED, {"target": "s"}, "target names the unknown state 's'; the states are"),
        (NAMED, {"subset": [0]}, "subset names the unknown state 0"),
        (NAMED, {"subset": "p"}, "subset must be a collection of states"),
        (NAMED, {"subset": []}, "at least one state"),
        (Automaton([[0, 0]], states="pp"), {"target": "p"}, "'p', which is ambiguous"),
        (Automaton([[0, 0]], states=[0, 1]), {"target": True}, "unknown state True"),
        *(([[0, 0]], {"target": state}, f"unknown state {state!r}") for state in (-1, 2, "0", 0.5, True)),
        ([[0, 0]], {"subset": np.array([True, False])}, "unknown state True"),
        ([[0, 0]], {"width": 8}, 'width goes with method="beam"'),
    ],
)
def test_a_bad_state_is_named(automaton, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        synchronizing_word(automaton, partial="careful", **options)


@pytest.mark.parametrize(
    "call",
    [
        fado_synch.dead_pair,
        fado_synch.linear_part,
        lambda table, partial: fado_synch.linear_part_batch([table], partial),
        lambda table, partial: fado_synch.is_synchronizing(table, "pairs", partial),
        lambda table, partial: fado_synch.is_synchronizing_batch([table], "berlinkov", partial),
    ],
)
def test_pairs_of_states_do_not_decide_a_careful_question(call):
    with pytest.raises(IncompleteAutomaton, match=r'no meaning.*method="auto"'):
        call(NAMED.table, "careful")
    assert call(CERNY.table, "careful") == call(CERNY.table, None)


def test_a_reduced_alphabet_answers_only_what_pairs_settle():
    reduced = replaced(CERNY, _reduced=True)
    assert fado_synch.rank(reduced) == 1 and is_synchronized_by(
        reduced, synchronizing_word(reduced, target=2)
    )
    for call in (
        reset_threshold,
        to_fado,
        families.product,
        lambda given: fado_synch.is_synchronizing(given, subset=[0, 1]),
        lambda given: fado_synch.avoiding_word(given, [0]),
        lambda given: fado_synch.rank(replaced(NAMED, _reduced=True), "careful"),
    ):
        with pytest.raises(ValueError, match="needs every letter"):
            call(reduced)


@pytest.mark.parametrize("letters", [None, range(3, 15), range(12, 0, -1), [(x, x) for x in range(12)]])
def test_text_letters_sort_in_the_tables_order(letters):
    table = fado_synch.random_tables(4, 12, seed=0)[0]
    back = fado_synch.from_fado(to_fado(Automaton(table, letters=letters), text=True))
    assert np.array_equal(back.table, table) and all(isinstance(letter, str) for letter in back.letters)


def test_fado_itself_works_on_text_letters():
    dfa = to_fado(families.cerny(3), text=True)
    assert dfa.syncPower().witness() == "0110"
    assert fio.readOneFromString(fio.saveToString(dfa)).delta == dfa.delta
    assert to_fado(families.cerny(3)).Sigma == {0, 1} and to_fado(CERNY, text=True).Sigma == set("ab")


@pytest.mark.parametrize("batch", [fado_synch.is_synchronizing_batch, fado_synch.linear_part_batch])
def test_a_batch_can_show_progress(batch, capsys):
    tables = fado_synch.random_tables(4, count=50, seed=0)
    assert np.array_equal(batch(tables, progress=True), batch(tables))
    assert "50/50" in capsys.readouterr().err
