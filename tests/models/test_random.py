import random

import numpy as np
import pytest
from scipy.stats import chi2_contingency, chisquare

from fado_synch import Outcome, linear_part_batch, random_tables
from fado_synch._models.nonisomorphic import fill_by_partitions, fill_by_table
from tests import naive

MODELS = ["uniform", "nonisomorphic", "fado"]


def assert_uniform_over(classes, tables):
    distinct, counts = np.unique(tables, axis=0, return_counts=True)
    assert len(distinct) == classes
    assert all(naive.is_canonical(table) for table in distinct)
    assert chisquare(counts).pvalue > 0.001


# The numbers of classes are OEIS A006689 and A006690.
@pytest.mark.parametrize(
    ("n", "k", "classes"), [(2, 2, 12), (3, 2, 216), (4, 2, 5248), (2, 3, 56), (3, 3, 7965), (5, 1, 5)]
)
def test_the_sampler_is_uniform_over_all_classes(n, k, classes):
    assert_uniform_over(classes, random_tables(n, k, 20 * classes + 5000, "nonisomorphic", seed=1))


@pytest.mark.parametrize(("n", "k", "classes"), [(2, 2, 12), (3, 2, 216), (2, 3, 56)])
def test_the_sampler_for_large_n_is_uniform_too(n, k, classes):
    tables = np.empty((20 * classes + 3000, k, n), np.int32)
    fill_by_partitions(tables, np.random.default_rng(1))
    assert_uniform_over(classes, tables)


def test_the_two_samplers_meet_new_states_at_the_same_pace():
    seen_halfway = []
    for fill in (fill_by_table, fill_by_partitions):
        tables = np.empty((3000, 2, 200), np.int32)
        fill(tables, np.random.default_rng(2))
        seen_halfway.append(np.bincount(tables[:, :, :100].max(axis=(1, 2)).clip(137, 149))[137:])
    assert chi2_contingency(seen_halfway).pvalue > 0.001


def test_f_20_agrees_with_fados_generator():
    counts = []
    for model, count in (("fado", 15_000), ("nonisomorphic", 200_000)):
        outcomes = linear_part_batch(random_tables(20, 2, count, model, seed=3))
        counts.append(np.bincount(outcomes == Outcome.SYNCHRONIZING))
    assert chi2_contingency(counts).pvalue > 0.001


def test_uniform_entries():
    tables = random_tables(3, 2, 20_000, seed=4)
    counts = np.unique(tables, axis=0, return_counts=True)[1]
    assert len(counts) == 729 and chisquare(counts).pvalue > 0.001


@pytest.mark.parametrize(
    ("n", "k", "model"),
    [(10**6, 2, "nonisomorphic"), (1400, 2, "nonisomorphic"), (400, 50, "nonisomorphic"), (4, 12, "fado")]
    + [(n, k, model) for n, k in ((1, 1), (1, 3), (6, 1)) for model in MODELS[1:]],
)
def test_tables_are_canonical(n, k, model):
    tables = random_tables(n, k, 1, model, seed=5)
    assert tables.shape == (1, k, n) and tables.dtype == np.int32
    assert tables.min() >= 0 and tables.max() < n and naive.is_canonical(tables[0])


@pytest.mark.parametrize("model", MODELS)
def test_a_seed_fixes_the_tables_and_global_random_is_kept(model):
    before = random.getstate()
    first, again, other = (random_tables(9, 2, 5, model, seed) for seed in (0, 0, 1))
    assert np.array_equal(first, again) and not np.array_equal(first, other)
    assert random.getstate() == before
    assert random_tables(9, 2, 0, model).shape == (0, 2, 9)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"n": 0}, "n must be at least 1"),
        ({"n": 2.5}, "n must be a whole number"),
        ({"n": 3, "count": -1}, "count"),
        ({"n": 3, "k": 0, "model": "nonisomorphic"}, "k must be at least 1"),
        ({"n": 3, "model": "icdfa"}, "model must be one of"),
        ({"n": 3, "seed": -1}, "seed"),
        ({"n": 10**6, "model": "fado"}, "too much memory"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        random_tables(**arguments)
