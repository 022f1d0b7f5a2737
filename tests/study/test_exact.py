from collections import Counter
from fractions import Fraction

import numpy as np
import pytest

from experiments.study.exact import Exact, exact_rows
from fado_synch import linear_part_batch
from tests import naive

from .support import counted


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_the_classes_give_what_every_single_table_gives(n, tmp_path):
    every = naive.all_tables(n)
    models = every, list(filter(naive.is_canonical, every))
    for row, tables in zip(exact_rows(counted([Exact(n)], tmp_path)), models, strict=True):
        outcomes = Counter(linear_part_batch(np.array(tables)).tolist())
        assert row["tables"] == len(tables)
        assert all(row[f"failures_step_{step}"] == outcomes[step] for step in (1, 2, 3, 4, 6, 7))
        assert Fraction(row["f_n_numerator"], row["f_n_denominator"]) == n - Fraction(
            n * outcomes[0], len(tables)
        )


def test_exact_values_meet_the_known_counts(tmp_path):
    rows = list(exact_rows(counted([Exact(n) for n in (2, 3, 4)], tmp_path)))
    counts = [(row["tables"] - row["not_synchronizing"], row["tables"]) for row in rows]
    assert counts == [(12, 16), (9, 12), (549, 729), (175, 216), (51520, 65536), (4544, 5248)]
    last = rows[-1]
    assert Fraction(last["c_n_numerator"], last["c_n_denominator"]) == Fraction(4 * (5248 - 4544), 5248)
