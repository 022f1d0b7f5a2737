import pickle
import random

import numpy as np
import pytest
from hypothesis import given

from fado_synch import (
    Automaton,
    LimitExceeded,
    dead_pair,
    families,
    is_synchronizing,
    is_synchronizing_batch,
    random_tables,
    to_fado,
)
from tests import naive, samples

METHODS = ["auto", "berlinkov", "pairs"]


@pytest.mark.parametrize(
    ("n", "k", "of_all", "of_canonical"),
    [
        (2, 2, (12, 16), (9, 12)),
        (3, 2, (549, 729), (175, 216)),
        (4, 2, (51520, 65536), (4544, 5248)),
        (3, 3, None, None),
    ],
)
def test_all_small_tables(n, k, of_all, of_canonical):
    tables = naive.all_tables(n, k)
    expected = [naive.is_synchronizing(table) for table in tables]
    for method in METHODS:
        assert is_synchronizing_batch(tables, method).tolist() == expected
    if of_all:
        canonical = [answer for table, answer in zip(tables, expected) if naive.is_canonical(table)]
        assert (sum(expected), len(expected)) == of_all
        assert (sum(canonical), len(canonical)) == of_canonical


@given(samples.tables() | samples.structured_tables)
def test_methods_and_dead_pairs_agree_with_the_oracle(table):
    dead = naive.dead_pairs(table)
    for method in METHODS:
        assert is_synchronizing(table, method) is (not dead)
    assert dead_pair(table) in (dead or {None})


def test_the_engine_agrees_with_all_pairs_on_products():
    for seed in range(150):
        first, second = samples.mixed(seed)[:2], samples.mixed(-seed - 1000)[:2]
        table = samples.product(first, second)
        pair = dead_pair(table)
        assert (pair is None) == (naive.is_synchronizing(first) and naive.is_synchronizing(second))
        assert pair is None or naive.is_dead(table, *pair)


def test_agreement_with_fados_power_automaton():
    rng = random.Random(3)
    for _ in range(200):
        dfa = to_fado(samples.uniform(rng, rng.randint(2, 7), rng.randint(1, 3)))
        for method in METHODS:
            assert dfa.isSynchronizing(method) is bool(dfa.syncPower().Final)


@pytest.mark.parametrize("method", METHODS)
def test_one_state_and_no_letters(method):
    assert is_synchronizing([[0], [0]], method) is True
    assert is_synchronizing(np.empty((0, 1), int), method) is True
    assert is_synchronizing(np.empty((0, 2), int), method) is False
    assert is_synchronizing_batch(np.empty((0, 2, 10**6), int), method).shape == (0,)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("n", [20, 90])
def test_threads_and_dtypes_do_not_change_a_batch(method, n):
    tables = random_tables(n, count=400_000 // n**2 + 800, seed=1)
    tables[::7] = families.f_series(n)
    expected = is_synchronizing_batch(tables, "pairs", jobs=1)
    assert expected.dtype == bool and 0.7 < expected.mean() < 6 / 7 + 0.001
    assert np.array_equal(is_synchronizing_batch(tables.astype(np.int64), method, jobs=3), expected)


def test_all_pairs_where_states_have_many_preimages():
    halves = np.arange(400) // 200
    assert is_synchronizing([halves], "pairs") is True
    assert is_synchronizing([halves * 200], "pairs") is False


@pytest.mark.parametrize("dtype", [np.int32, np.int64])
def test_a_batch_of_larger_tables(dtype):
    tables = random_tables(600, 3, count=60, seed=2)
    tables[::3] = families.lift([[1, 0], [0, 1], [1, 0]], 600, seed=2)
    tables[1::6, 0] = np.arange(600)
    assert is_synchronizing_batch(tables.astype(dtype)).tolist() == [False, True, True] * 20


@pytest.mark.parametrize("method", ["pairs", "berlinkov"])
def test_too_many_pairs_are_refused_with_the_size(method):
    with pytest.raises(LimitExceeded, match=r"174\.6 GiB.*2\.0 GiB.*memory_limit=") as refusal:
        is_synchronizing(families.cerny(10**6), method)
    assert pickle.loads(pickle.dumps(refusal.value)).needed == refusal.value.needed > 10**11


def affine_plane(p):
    """Two affine maps, one of which flattens the plane onto a line: no quotient, and many dead pairs."""
    x, y = np.divmod(np.arange(p * p), p)
    return [(2 * x + y) % p * p, (3 * x + 2 * y + 1) % p * p + (2 * x + 3 * y + 3) % p]


@pytest.mark.parametrize("p", [13, 29])
def test_images_that_run_out_need_no_memory_for_pairs(p):
    assert naive.is_dead(affine_plane(p), *dead_pair(affine_plane(p), memory_limit=100))


def test_the_size_that_a_refusal_names_is_enough(monkeypatch):
    table = affine_plane(13)
    for budget in ("_BRIEF_IMAGES", "_FULL_IMAGES"):
        monkeypatch.setattr(f"fado_synch._engine.stages.{budget}", 0)
    with pytest.raises(LimitExceeded, match=r"collapse.*forward searches.*memory_limit=") as refusal:
        is_synchronizing(table, memory_limit=100)
    assert naive.is_dead(table, *dead_pair(table, memory_limit=refusal.value.needed))


def test_dead_pairs_bear_the_users_names():
    assert dead_pair(Automaton([[1, 0]], ["left", {"right"}])) == ("left", {"right"})
    assert dead_pair(Automaton([[0, -1]], ["sink", "b"]), "sink") == ("sink", "sink_")
    assert dead_pair(np.empty((0, 2), int)) == (0, 1)
    assert to_fado(families.cerny(4)).deadPair() is None


def test_the_callers_random_state_is_left_alone():
    before = random.getstate(), np.random.get_state()[1].tolist()
    assert is_synchronizing(families.b_series(1001))
    assert (random.getstate(), np.random.get_state()[1].tolist()) == before
