"""The quick ways for small automata give the very words of the general ones."""

import numpy as np
import pytest

from fado_synch import avoiding_word, synchronizing_word
from fado_synch._graphs import image_search

from .automata import SHAPES, two_parts, uniform, with_gaps


@pytest.mark.parametrize("method", ["auto", "fast", "greedy", "shortest"])
def test_a_word_found_before_the_test(method):
    rng = np.random.default_rng(0)
    tables = [shape(n, k, rng) for shape in (*SHAPES, two_parts) for n in (4, 13, 18) for k in (2, 3)]
    quick = [synchronizing_word(table, method) for table in tables]
    assert [synchronizing_word(table, method, time_limit=1000) for table in tables] == quick


@pytest.mark.parametrize("n", [5, 33, 62, 63, 64])
def test_sets_as_words_of_bits(n, monkeypatch):
    def words():
        rng = np.random.default_rng(n)
        for _ in range(10):
            table, subset = with_gaps(uniform(n, 3, rng), 3, rng), [0, n // 2, n - 1]
            yield synchronizing_word(table, partial="careful", subset=subset, target=n - 1)
            yield avoiding_word(table, [1, n - 1], "greedy", subset, "careful")

    quick = list(words())
    monkeypatch.setattr(image_search, "_MASK_STATES", 0)
    assert any(quick) and list(words()) == quick
