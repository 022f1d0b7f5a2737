import numpy as np
import pytest

from fado_synch import (
    Automaton,
    IncompleteAutomaton,
    Outcome,
    families,
    is_synchronizing,
    is_synchronizing_batch,
    linear_part,
    linear_part_batch,
)

YES, NO = families.f_series(7), families.f_series(8)


@pytest.mark.parametrize("dtype", ["i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", ">i4", ">i8", object])
@pytest.mark.parametrize("order", "CF")
def test_any_integer_array(dtype, order):
    assert is_synchronizing(np.array(YES, dtype, order=order)) is True
    assert is_synchronizing_batch(np.array([NO, NO], dtype, order=order)).tolist() == [False, False]


def test_views_and_nested_sequences():
    frozen = YES.copy()
    frozen.flags.writeable = False
    unaligned = np.frombuffer(b"\0" + YES.tobytes(), np.int32, offset=1).reshape(YES.shape)
    for table in (
        frozen,
        unaligned,
        np.repeat(YES, 2, axis=1)[:, ::2],
        YES[::-1],
        tuple(YES),
        [range(2), (0, 0)],
    ):
        assert is_synchronizing(table) is True
    assert YES.flags.writeable


@pytest.mark.parametrize("function", [is_synchronizing, linear_part])
@pytest.mark.parametrize(
    ("table", "error", "message"),
    [
        ([[0, 1], [0, 2]], ValueError, r"table\[1, 1\] is 2, but the states are 0 to 1"),
        ([[0, -1]], ValueError, r"table\[0, 1\] is -1.*partial="),
        (np.array([[0, -3]], np.int8), ValueError, r"table\[0, 1\] is -3"),
        ([[0, 2**32]], ValueError, r"table\[0, 1\] is 4294967296"),
        (np.array([[2**64 - 1, 0]], np.uint64), ValueError, r"table\[0, 0\] is 18446744073709551615"),
        ([[0, 10**30]], ValueError, r"table\[0, 1\]"),
        ([[0, 1.0]], TypeError, r"table\[0, 1\] is 1.0"),
        (np.array([[0, 0.5]]), TypeError, r"table\[0, 1\] is 0.5"),
        (np.zeros((1, 2), bool), TypeError, r"table\[0, 0\]"),
        ([[0, "1"]], TypeError, r"table\[0, 1\] is '1'"),
        ([[0, None]], TypeError, r"table\[0, 1\] is None"),
        ([[0, 1], [0]], ValueError, r"ragged rows: table\[1\] has length 1, not 2"),
        ([[0, 1], 0], TypeError, r"table\[1\] is 0, not a row"),
        (np.ma.array([[0, 1]], mask=[[0, 1]]), ValueError, r"table\[0, 1\] is masked"),
        ([[], []], ValueError, "at least one state"),
        ([], ValueError, "shape"),
        ([0, 1], ValueError, "shape"),
        ([[[0]]], ValueError, "shape"),
        ("automaton.fa", TypeError, "not str"),
        (None, TypeError, "not NoneType"),
    ],
)
def test_bad_tables_name_the_entry(function, table, error, message):
    with pytest.raises(error, match=message):
        function(table)


@pytest.mark.parametrize("function", [is_synchronizing_batch, linear_part_batch])
def test_bad_batches(function):
    with pytest.raises(ValueError, match=r"tables\[1, 0, 1\] is 5"):
        function([[[0, 1]], [[0, 5]]])
    with pytest.raises(ValueError, match="count, letters, states"):
        function([[0, 1]])
    with pytest.raises(ValueError, match="jobs"):
        function([[[0]]], jobs=0)


@pytest.mark.parametrize("options", [{"method": "fast"}, {"partial": "drop"}, {"memory_limit": -1}])
def test_bad_options(options):
    for function, given in ((is_synchronizing, YES), (is_synchronizing_batch, [YES])):
        with pytest.raises(ValueError, match=next(iter(options))):
            function(given, **options)


def test_only_the_partial_tables_of_a_batch_gain_a_sink():
    tables = [[[0, 0]], [[0, -1]], [[1, -1]]]
    assert is_synchronizing_batch(tables, partial="sink").tolist() == [True, False, True]
    assert is_synchronizing_batch(tables, partial="loop").tolist() == [True, False, True]
    assert linear_part_batch(tables, "sink").tolist() == [linear_part(table, "sink") for table in tables]
    assert linear_part(tables[1], "sink") is Outcome.NOT_SYNCHRONIZING


def test_an_automaton_is_checked_at_each_use():
    automaton = Automaton([[0, 0]], "pq", "a")
    automaton.table[0, 1] = 9
    with pytest.raises(ValueError, match=r"table\[0, 1\] is 9"):
        is_synchronizing(automaton)
    automaton.table[0, 1] = -1
    with pytest.raises(IncompleteAutomaton, match="'q' has no transition on the letter 'a'"):
        is_synchronizing(automaton)


def test_names_must_fit_the_table():
    with pytest.raises(ValueError, match="2 states, but 1 names"):
        Automaton([[0, 0]], ["p"])
    with pytest.raises(ValueError, match="'a' is named twice"):
        Automaton([[0], [0]], letters="aa")
    with pytest.raises(TypeError, match="order"):
        Automaton([[0, 0]], {"p", "q"})
