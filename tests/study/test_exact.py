from fractions import Fraction

import numpy as np

from experiments.study import exact
from tests import naive


def test_the_enumeration_equals_the_naive_one(monkeypatch):
    monkeypatch.setattr(exact, "_BLOCK", 100)
    tables = np.concatenate(list(exact.all_tables(3)))
    assert np.array_equal(tables, naive.all_tables(3))
    assert exact.is_canonical(tables).tolist() == [naive.is_canonical(table) for table in tables]


def test_exact_values_meet_the_known_counts():
    rows = [row for row in exact.exact_rows(4) if row["n"] > 1]
    counts = [(row["tables"] - row["not_synchronizing"], row["tables"]) for row in rows]
    assert counts == [(12, 16), (9, 12), (549, 729), (175, 216), (51520, 65536), (4544, 5248)]
    last = rows[-1]
    assert Fraction(last["f_n_numerator"], last["f_n_denominator"]) == Fraction(4 * (5248 - 2500), 5248)
    assert Fraction(last["c_n_numerator"], last["c_n_denominator"]) == Fraction(4 * (5248 - 4544), 5248)
