"""Automata that describe something get words without the table of pairs, and easy goals get short words."""

import numpy as np
import pytest

import fado_synch as fs
from experiments.benchmark.kinds import shuffled
from experiments.benchmark.models import MODELS, counter_with_phases
from fado_synch import families
from fado_synch._core.tables import narrow
from fado_synch._graphs.images import WordAction
from fado_synch._words.bounds import Limits
from fado_synch._words.heuristics.chase import chase_from_the_start
from fado_synch._words.question import Question
from fado_synch._words.stage import WordSearch
from tests import naive

from .automata import SHAPES, two_parts, with_traps

NO_PAIRS = 2**22  # bytes


def left_by(table, word, states=None):
    states = np.arange(table.shape[1]) if states is None else np.array(states)
    for position, letter in enumerate(word):
        states = table[letter][states] if position % 16 else np.unique(table[letter][states])
    return set(states.tolist())


@pytest.mark.parametrize("name", MODELS)
def test_models_get_words_in_linear_memory(name):
    table = MODELS[name](12_000, np.random.default_rng(0))
    for method in ("auto", "fast"):
        word = fs.synchronizing_word(table, method, memory_limit=NO_PAIRS)
        assert len(left_by(table, word)) == 1
        assert len(word) <= 2 * table.shape[1]


@pytest.mark.parametrize("method", ["auto", "fast"])
def test_a_chased_word_past_max_length_is_kept_in_the_error(method):
    table = MODELS["grid with walls"](12_000, np.random.default_rng(0))
    with pytest.raises(fs.LimitExceeded, match="longer than max_length = 500") as caught:
        fs.synchronizing_word(table, method, max_length=500, memory_limit=NO_PAIRS)
    assert len(left_by(table, caught.value.word)) == 1 and caught.value.upper_bound == len(caught.value.word)


def test_an_open_grid_gets_a_shortest_word_however_it_is_numbered():
    rng = np.random.default_rng(0)
    table = shuffled(MODELS["open grid"](100**2, rng), rng)
    assert [len(fs.synchronizing_word(table, method)) for method in ("auto", "fast")] == [2 * 99] * 2


def test_a_chased_word_resets_and_there_is_none_where_none_exists():
    rng = np.random.default_rng(0)
    tables = [np.array(table, np.int32) for table in naive.all_tables(3)]
    tables += [shape(n, 2, rng) for shape in (*SHAPES, two_parts, with_traps) for n in range(4, 30)]
    words = 0
    for table in tables:
        chase_from_the_start(bounds := WordSearch(Question(narrow(table)), Limits(2**30), None))
        if bounds.word is not None:
            assert len(left_by(table, bounds.word)) == 1
            words += 1
    assert words > len(tables) / 2


@pytest.mark.parametrize("p", [15, 20])
def test_small_slow_automata_get_a_shortest_word(p):
    table = families.three_p_series(3 * p)
    word = fs.synchronizing_word(table)
    assert len(word) == 3 * p * p + 4 * p - 1 and len(left_by(table, word)) == 1


@pytest.mark.parametrize("method", ["auto", "fast", "greedy"])
@pytest.mark.parametrize("n", [200, 5000])
def test_avoiding_a_state_costs_no_reset(n, method):
    word = fs.avoiding_word(families.cerny(n), [n // 2], method, memory_limit=NO_PAIRS)
    assert len(word) == n // 2 + 2 and n // 2 not in left_by(families.cerny(n), word)


def test_a_few_merges_cost_no_reset():
    table = families.cerny(20_000)
    word = fs.compressing_word(table, 20_000 - 30, memory_limit=NO_PAIRS)
    assert len(word) == 88 and len(left_by(table, word)) == 20_000 - 30


def test_a_counter_with_phases_is_decided_in_linear_memory():
    table = counter_with_phases(100)
    assert not fs.is_synchronizing(table, subset=[0, 9999], memory_limit=10**5)
    assert fs.synchronizing_word(table, subset=[0, 9999], memory_limit=10**5) is None
    assert fs.is_synchronizing(table, subset=[0, 9900], memory_limit=10**5)


def test_an_error_does_not_blame_a_shortest_word_that_nobody_asked_for():
    with pytest.raises(fs.LimitExceeded) as caught:
        fs.is_synchronizing(families.f_series(200), subset=range(0, 200, 2), memory_limit=1000)
    assert "search for a shortest" not in str(caught.value) and "search over sets" in str(caught.value)


def test_long_runs_on_a_partial_table():
    table = narrow(np.append(np.arange(1, 2000), -1).astype(np.int32)[None])
    states = WordAction(table).image(np.arange(500, dtype=np.uint32), np.zeros(1400, np.int32))
    assert states.tolist() == list(range(1400, 1900))
