import threading
from typing import get_args

import numpy as np
import pytest

from fado_synch import all_tables, canonical_table, families, measure_batch, search_extremal
from fado_synch._conjectures import search
from fado_synch._conjectures.upper_bounds import bounds_below
from fado_synch._core.tables import narrow
from fado_synch._core.types import DrawnClass, Measure
from tests.conjectures import naive
from tests.naive import distances

pytestmark = pytest.mark.filterwarnings("ignore:.*do not synchronize")


def listed(found):
    return found.score, found.tables.tolist()


def maximum(tables, scores):
    """What a perfect search gives."""
    return scores.max(), sorted(canonical_table(table).tolist() for table in tables[scores == scores.max()])


def is_allowed(table, model):
    if model == "nonisomorphic":
        return any(len(naive.distances(table, [state])) == len(table[0]) for state in range(len(table[0])))
    return model == "uniform" or naive.is_in_class(table, model)


@pytest.fixture(scope="module")
def four_states():
    return np.concatenate([tables for tables, _ in all_tables(4)])


@pytest.mark.parametrize("model", ["uniform", "nonisomorphic", *get_args(DrawnClass)])
def test_it_finds_what_the_census_finds_in_a_class(four_states, model):
    tables = four_states[[is_allowed(table, model) for table in four_states.tolist()]]
    found = search_extremal(4, model=model, evaluations=20_000, seed=1)
    assert listed(found) == maximum(tables, measure_batch(tables, "reset"))


@pytest.mark.parametrize("name", get_args(Measure))
def test_it_finds_what_the_census_finds_for_a_measure(four_states, name):
    size = {"compressing": 2, "rendezvous": 3, "subset": 3}.get(name)
    found = search_extremal(4, score=name, size=size, evaluations=20_000, seed=1)
    assert listed(found) == maximum(four_states, measure_batch(four_states, name, size))


@pytest.mark.parametrize("model", ["nonisomorphic", *get_args(DrawnClass)])
def test_a_function_sees_only_the_class_and_only_from_the_callers_thread(model):
    def score(tables):
        assert threading.current_thread() is threading.main_thread()
        assert all(is_allowed(table, model) for table in tables[::10].tolist())
        loops = (tables == np.arange(6)).sum(axis=(1, 2))
        tables[:] = -5  # harmless
        return loops

    assert search_extremal(6, 3, model, score, evaluations=2000, seed=1, jobs=2).score >= 10


def test_a_function_may_give_fractions_negative_numbers_and_nan(four_states):
    def score(tables):
        lengths = measure_batch(tables, "reset")
        return np.where(lengths >= 8, -lengths / 3, np.nan)

    expected = maximum(four_states, np.nan_to_num(score(four_states), nan=-9))
    assert listed(search_extremal(4, score=score, evaluations=20_000, seed=1)) == expected


@pytest.mark.parametrize("goal", [None, 22])
def test_a_seed_gives_the_same_on_any_threads_and_in_pieces(goal, capsys):
    problem = search.checked_problem(6, 2, "uniform", "reset" if goal else "avoiding", None, goal)
    pieces = [search.search_piece(problem, 7, index, 100 if index == 3 else None) for index in range(4)]
    expected = search.merged(pieces[::-1]) if goal is None else pieces[0]
    assert goal is None or expected.score >= goal
    length = search.piece_evaluations(6, 2)
    for jobs in (1, 3):
        options = {"goal": goal, "evaluations": 3 * length + 100, "progress": jobs == 3}
        assert listed(search_extremal(*problem[:4], seed=7, jobs=jobs, **options)) == listed(expected)
    assert "automata" in capsys.readouterr().err


def test_it_stops_at_the_goal_or_after_the_evaluations():
    def score(tables):
        counts.append(len(tables))
        return measure_batch(tables, "reset")

    counts = []
    assert search_extremal(6, score=score, goal=25, evaluations=10**15, seed=1).score == 25
    counts = []
    found = search_extremal(12, score=score, evaluations=300, seed=np.random.default_rng(1))
    assert 256 < sum(counts) - len(found.tables) <= 300


def test_no_value_one_state_and_many_ties():
    assert search_extremal(3, 1, "circular", evaluations=600).tables.shape == (0, 1, 3)
    assert search_extremal(3, 1, "circular", evaluations=600).score is None
    assert listed(search_extremal(1, 3, "fado", evaluations=600)) == (0, [[[0], [0], [0]]])
    found = search_extremal(7, score="rendezvous", size=2, evaluations=3000, seed=1)
    assert found.score == 1 and 900 < len(found.tables) <= 1000


def test_a_measure_that_random_tables_lack():
    assert search_extremal(9, score="reaching", goal=30, evaluations=5000, seed=1).score >= 30


@pytest.mark.parametrize(
    ("options", "error", "cause"),
    [
        ({"n": 201}, ValueError, "n must be at most 200"),
        ({"n": 1, "model": "almost_group"}, ValueError, "at least 2 states"),
        ({"model": "completely_reachable"}, ValueError, "model must be one of"),
        ({"score": "length"}, ValueError, "score must be one of"),
        ({"score": "subset"}, ValueError, "needs a size"),
        ({"score": len, "size": 2}, ValueError, "size belongs to a measure"),
        ({"score": len}, ValueError, "one number for each"),
        ({"score": lambda tables: tables[:, 0].sum(axis=1)}, ValueError, "renamed"),
        ({"goal": "9"}, TypeError, "goal must be a number"),
        ({"evaluations": 0}, ValueError, "evaluations must be at least 1"),
        ({"seed": -1}, ValueError, "seed must be"),
    ],
)
def test_refusals(options, error, cause):
    with pytest.raises(error, match=cause):
        search_extremal(**{"n": 4, "evaluations": 2000, "seed": 1} | options)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("n", "k", "model", "goal"),
    [(12, 2, "uniform", 121), (11, 2, "eulerian", 58), (7, 5, "eulerian", 24), (12, 2, "with_sink", 53)],
)
def test_the_known_records(n, k, model, goal):
    score, tables = search_extremal(n, k, model, goal=goal, seed=1)
    assert score == goal == naive.measure(tables[0].tolist(), "reset") and is_allowed(
        tables[0].tolist(), model
    )
    assert model != "uniform" or tables.tolist() == [canonical_table(families.cerny(n)).tolist()]


def defects_of(table):
    return [len(row) - len(set(row)) for row in table]


def test_a_steered_search_finds_what_the_census_finds(four_states):
    def has_loop(tables):
        return (tables == np.arange(4)).any(axis=(1, 2))

    def score(tables):
        assert all(defects_of(table) == [0, 1] for table in tables.tolist()) and has_loop(tables).all()
        return measure_batch(tables, "reset")

    kept = [sorted(defects_of(table)) == [0, 1] for table in four_states.tolist()]
    tables = four_states[np.array(kept, bool) & has_loop(four_states)]
    tables = tables[[naive.is_in_class(table, "strongly_connected") for table in tables.tolist()]]
    steering = {"defects": (0, 1), "where": ["strongly_connected", has_loop]}
    found = search_extremal(4, score=score, evaluations=5000, seed=1, **steering)
    assert listed(found) == maximum(tables, measure_batch(tables, "reset"))


def test_a_start_is_kept_or_grown():
    start = families.cerny(9)[::-1]
    assert search_extremal(9, start=start, defects=(1, 0), evaluations=256, seed=1).score == 64
    assert search_extremal(10, start=[start], goal=81, evaluations=5000, seed=1).score == 81


def test_a_careful_search():
    found = search_extremal(6, partial="careful", goal=26, seed=1)
    lengths = distances(found.tables[0]).items()
    assert found.score == 26 == min(length for states, length in lengths if len(states) == 1)


def test_a_time_limit_gives_the_best_so_far():
    assert search_extremal(5, start=families.cerny(5), evaluations=10**15, time_limit=0.2).score == 16


def test_best_automata_that_do_not_synchronize_are_pointed_out():
    search = {"score": "rendezvous", "size": 3, "evaluations": 20_000, "seed": 1}
    with pytest.warns(UserWarning, match='where="synchronizing"'):
        search_extremal(6, **search)
    tables = search_extremal(6, where="synchronizing", **search).tables
    assert len(tables) and all(naive.is_in_class(table, "synchronizing") for table in tables.tolist())


@pytest.mark.parametrize("n", [2, 6, 7])
def test_a_beam_gives_upper_bounds_and_a_wide_one_the_thresholds(n):
    tables = np.random.default_rng(n).integers(n, size=(150, 2, n), dtype=np.int32)
    tables[:50, 0, 0] = -1
    lengths = [[d for states, d in distances(table).items() if len(states) == 1] for table in tables.tolist()]
    exact, limits = np.array([min(each, default=-1) for each in lengths]), np.full(150, 100)
    assert (exact > 0).any() and (exact < 0).any()
    assert (bounds_below(narrow(tables), limits, 256) == exact).all()
    assert (bounds_below(narrow(tables), exact, 256) == -1).all()
    bounds = bounds_below(narrow(tables), limits, 1)
    assert ((bounds == -1) | ((bounds >= exact) & (exact > 0))).all()
