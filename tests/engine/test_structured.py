import numpy as np
import pytest

from experiments.benchmark.kinds import KINDS, shuffled, with_identity, with_repeat
from fado_synch import dead_pair, is_synchronizing
from tests import naive


@pytest.mark.parametrize("name", KINDS)
def test_the_stated_answer_is_that_of_all_pairs(name):
    rng = np.random.default_rng(1)
    table = shuffled(KINDS[name].build(200, rng), rng)
    assert is_synchronizing(table, "pairs") == KINDS[name].synchronizes
    pair = dead_pair(table)
    assert KINDS[name].synchronizes if pair is None else naive.is_dead(table, *pair)


@pytest.mark.parametrize("name", KINDS)
def test_no_kind_needs_all_pairs(name):
    rng = np.random.default_rng(2)
    table = shuffled(KINDS[name].build(10**4, rng), rng)
    for variant in (table, with_identity(table), with_repeat(table)):
        assert is_synchronizing(variant, memory_limit=2**21) == KINDS[name].synchronizes
