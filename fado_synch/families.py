"""Automata with known answers, and ways to build more. Each function gives an int32 table.

States are numbered from 0. In the series, letter 0 is a and letter 1 is b; *threshold* is the length
of a shortest reset word, for n ≥ 5. The series after Černý's are from Ananichev, Gusev and Volkov,
"Slowly synchronizing automata and digraphs".
"""

import inspect
import math
from collections.abc import Callable
from typing import TypeVar

import numpy as np

from ._core.arguments import MAX_STATES, whole_number
from ._core.tables import MISSING
from ._core.types import AutomatonLike, Seed
from ._inputs import as_automaton

__all__ = [
    "b_series",
    "cerny",
    "cerny_piricka_rosenauerova",
    "core_series",
    "d_double_prime",
    "d_prime",
    "de_bruijn",
    "e_series",
    "f_series",
    "h_series",
    "kari",
    "lift",
    "partial_cerny",
    "product",
    "three_letter",
    "three_p_series",
    "wielandt",
    "with_tail",
]


_Family = TypeVar("_Family", bound=Callable[..., np.ndarray])
_SLOW_SERIES = "Ananichev, Gusev and Volkov, arXiv:1005.0129"


def _described(example: str, threshold: int, n: str = "", source: str = "") -> Callable[[_Family], _Family]:
    """Adds the usual sections to a docstring. The test of the example checks its `threshold`."""
    imports = "from fado_synch import families, reset_threshold"
    sections = {
        "Parameters": n and f"n : int\n    The number of states, {n}.",
        "Returns": "numpy.ndarray",
        "References": source and f"- {source}.",
        "Examples": f">>> {imports}\n>>> reset_threshold(families.{example})\n{threshold}",
    }

    def describe(family: _Family) -> _Family:
        texts = (f"{title}\n{'-' * len(title)}\n{text}" for title, text in sections.items() if text)
        family.__doc__ = "\n\n".join([inspect.getdoc(family) or "", *texts]) + "\n"
        return family

    return describe


@_described("cerny(5)", 16, n="at least 1", source=_SLOW_SERIES)
def cerny(n: int) -> np.ndarray:
    """Černý's automaton: threshold (n − 1)²."""
    return _series(n, 1, False, {-1: 0}, {})


@_described("wielandt(5)", 13, n="at least 2", source=_SLOW_SERIES)
def wielandt(n: int) -> np.ndarray:
    """Wielandt's automaton: threshold n² − 3n + 3."""
    return _series(n, 2, True, {-1: 1}, {})


@_described("d_prime(5)", 14, n="at least 3", source=_SLOW_SERIES)
def d_prime(n: int) -> np.ndarray:
    """The series D′: threshold n² − 3n + 4."""
    return _series(n, 3, True, {-2: 0, -1: 1}, {})


@_described("d_double_prime(5)", 12, n="at least 3", source=_SLOW_SERIES)
def d_double_prime(n: int) -> np.ndarray:
    """The series D″: threshold n² − 3n + 2."""
    return _series(n, 3, True, {-2: 0, -1: 0}, {-1: 1})


@_described("e_series(5)", 12, n="at least 3", source=_SLOW_SERIES)
def e_series(n: int) -> np.ndarray:
    """The series E: threshold n² − 3n + 2."""
    return _series(n, 3, False, {0: 1, 1: 2}, {0: 2})


@_described("h_series(5)", 11, n="at least 4", source=_SLOW_SERIES)
def h_series(n: int) -> np.ndarray:
    """The series H: threshold n² − 4n + 6."""
    return _series(n, 4, False, {0: -1, -1: 0}, {-2: 0, -1: 2})


@_described("f_series(5)", 13, n="at least 3", source=_SLOW_SERIES)
def f_series(n: int) -> np.ndarray:
    """The series F: threshold n² − 3n + 3 for odd n; not synchronizing for even n."""
    return _series(n, 3, False, {-1: 1}, {})


@_described("b_series(5)", 12, n="at least 4", source=_SLOW_SERIES)
def b_series(n: int) -> np.ndarray:
    """The series B: threshold n² − 3n + 2 for odd n; not synchronizing for even n."""
    return _series(n, 4, False, {-2: 0, -1: 1}, {})


@_described("three_p_series(9)", 38, n="a multiple of 3", source="Wang, arXiv:2610.07044")
def three_p_series(n: int) -> np.ndarray:
    """The series of Szykuła and Wang, with n = 3p states for p ≥ 2.

    Its threshold is proved to be at most 3p² + 4p − 1. Equality has only been computed.
    """
    p, rest = divmod(whole_number("n", n, 6, MAX_STATES), 3)
    if rest:
        raise ValueError(f"n must be a multiple of 3, not {n}")
    a, b = table = np.tile(np.arange(n, dtype=np.int32), (2, 1))
    for row, first, end in ((a, 1, 2 * p - 1), (a, 2 * p + 2, n), (b, 0, 2 * p), (b, 2 * p + 1, n)):
        row[first : end - 1 : 2] += 1
        row[first + 1 : end : 2] -= 1
    a[2 * p - 1 : 2 * p + 2], b[2 * p] = (2 * p, 2 * p + 1, 3), 2
    return table


def partial_cerny(n: int, c: int) -> np.ndarray:
    """The family C(n, c) of Cambie, de Bondt and Don, in which a is undefined, -1, at c states.

    For c = 0 it is Černý's automaton; from n = 6 on, some c has a careful threshold above (n − 1)².

    Parameters
    ----------
    n : int
        The number of states, at least 2.
    c : int
        The number of missing transitions, from 0 to n − 2.

    Returns
    -------
    numpy.ndarray

    References
    ----------
    - Cambie, de Bondt and Don, arXiv:2108.13927.

    Examples
    --------
    >>> from fado_synch import families, reset_threshold
    >>> reset_threshold(families.partial_cerny(6, 1), "careful")
    26
    """
    n = whole_number("n", n, 2, MAX_STATES)
    first = n - 1 - whole_number("c", c, 0, n - 2)
    table = np.tile(np.roll(np.arange(n, dtype=np.int32), -1), (2, 1))
    table[0, first : n - 1], table[1, :first] = MISSING, np.arange(first)
    return table


@_described("cerny_piricka_rosenauerova()", 9)
def cerny_piricka_rosenauerova() -> np.ndarray:
    """The four-state automaton of Černý, Pirická and Rosenauerová: threshold 9."""
    return np.array([[0, 2, 1, 2], [3, 0, 2, 1]], np.int32)


@_described("kari()", 25)
def kari() -> np.ndarray:
    """Kari's six-state automaton: threshold 25."""
    return np.array([[1, 2, 0, 5, 3, 4], [0, 1, 3, 2, 2, 5]], np.int32)


@_described("three_letter()", 16)
def three_letter() -> np.ndarray:
    """Five states and three letters, no two of which synchronize: threshold 16."""
    return np.array([[3, 3, 2, 1, 4], [1, 0, 2, 3, 4], [0, 2, 1, 4, 3]], np.int32)


def de_bruijn(order: int, k: int = 2) -> np.ndarray:
    """The automaton that remembers its last `order` letters: k^order states, threshold `order`.

    Parameters
    ----------
    order : int
        The number of letters that it remembers.
    k : int
        The size of the alphabet.

    Returns
    -------
    numpy.ndarray

    Examples
    --------
    >>> from fado_synch import families
    >>> families.de_bruijn(2).tolist()
    [[0, 2, 0, 2], [1, 3, 1, 3]]
    """
    k = whole_number("k", k, 2)
    n = whole_number("k ** order", k ** whole_number("order", order, 0, 31), 1, MAX_STATES)
    return ((np.arange(n) * k + np.arange(k)[:, None]) % n).astype(np.int32)


def product(first: AutomatonLike, *others: AutomatonLike) -> np.ndarray:
    """The direct product, which synchronizes exactly when every factor does.

    Letters are matched by position. With two factors, the pair (p, q) is the state p·n₂ + q.

    Parameters
    ----------
    first, *others : automata
        Complete automata with the same number of letters.

    Returns
    -------
    numpy.ndarray

    Examples
    --------
    >>> from fado_synch import families
    >>> families.product(families.cerny(3), families.kari()).shape
    (2, 18)
    """
    table, *factors = (as_automaton(automaton, None, "a product").table for automaton in (first, *others))
    if any(len(factor) != len(table) for factor in factors):
        counts = ", ".join(str(len(factor)) for factor in (table, *factors))
        raise ValueError(f"the factors must have the same number of letters, not {counts}")
    states = math.prod(factor.shape[1] for factor in (table, *factors))
    whole_number("the product's number of states", states, 1, MAX_STATES)
    table = table.astype(np.int32)
    for factor in factors:
        pairs = table[:, :, None] * factor.shape[1] + factor[:, None, :].astype(np.int32)
        table = pairs.reshape(len(table), table.shape[1] * factor.shape[1])
    return table


def lift(base: AutomatonLike, n: int, seed: Seed = None) -> np.ndarray:
    """A random automaton on n states that has `base` as a quotient.

    State q lies over the base's state q mod m, and goes to a random state over that state's target.
    A lift of a permutation automaton on two or more states looks random, yet never synchronizes.

    Parameters
    ----------
    base : automaton
        A complete automaton with m states.
    n : int
        The number of states, at least m.
    seed : int or numpy Generator, optional
        Makes the result repeatable.

    Returns
    -------
    numpy.ndarray

    Examples
    --------
    >>> from fado_synch import families, is_synchronizing
    >>> is_synchronizing(families.lift([[1, 0], [0, 1]], 20, seed=1))
    False
    """
    table = as_automaton(base, None, "a lift").table
    points = table.shape[1]
    n = whole_number("n", n, points, MAX_STATES)
    targets = table[:, np.arange(n) % points]
    block_sizes = (n - 1 - targets) // points + 1
    return (targets + points * np.random.default_rng(seed).integers(block_sizes)).astype(np.int32, order="C")


@_described("core_series(17)", 63, n="one of 17, 22, 27, and so on")
def core_series(n: int) -> np.ndarray:
    """A core for `with_tail`, in which a has order 6: threshold 5n − 22, by conjecture.

    That has been computed for n = 17, 22 and 27, and is not proved. The last state is the sink.
    """
    if (n := whole_number("n", n, 17, MAX_STATES)) % 5 != 2:
        raise ValueError(f"n must be one of 17, 22, 27, …, not {n}")
    # A chain of cycles of b. Each is left so many steps after it is entered, by a transposition of a.
    lengths, steps = np.array([(2, 1), (3, 1), (2, 1), *[(5, 3)] * (n // 5 - 2), (2, 0)]).T
    starts = 2 + np.cumsum(lengths) - lengths
    a, b, exits = np.arange(n), np.arange(1, n + 1), (starts + steps)[:-1]
    a[:3], a[exits], a[starts[1:]] = (2, 0, 1), starts[1:], exits
    b[starts + lengths - 1], b[[0, 1, -1]] = starts, (n - 1, 0, n - 1)
    return np.array([a, b], np.int32)


def with_tail(core: AutomatonLike, length: int) -> np.ndarray:
    """A binary automaton with a sink, made slower by a path of new states in front of the sink.

    One letter of the core, a, is a permutation. The other, b, sends one state p to the sink, and is otherwise
    injective, so it misses one state r. In the result, b sends p to the first new state, a leads along the
    new states to the sink, and b sends each of them to r. If the core has m states and `length` is a
    multiple of the order of a, the threshold grows by exactly m·`length`.

    Parameters
    ----------
    core : automaton
        Such an automaton, with its letters in either order.
    length : int
        The number of new states.

    Returns
    -------
    numpy.ndarray
        The table, in which the core's states and letters keep their numbers.

    References
    ----------
    - Ananichev and Vorel, arXiv:1701.07954, Lemma 2.1.

    Examples
    --------
    >>> from fado_synch import families, reset_threshold
    >>> core = [[1, 0, 2], [2, 1, 2]]
    >>> reset_threshold(core), reset_threshold(families.with_tail(core, 4))
    (3, 15)
    """
    table = as_automaton(core, None, "a tail").table
    m = table.shape[1]
    defects = [m - len(np.unique(row)) for row in table]
    n = m + whole_number("length", length, 0, MAX_STATES - m)
    if sorted(defects) != [0, 1]:
        raise ValueError(f"a core has a permutation and a letter of defect 1, not the defects {defects}")
    a, b = defects.index(0), defects.index(1)
    entering = np.bincount(table[b], minlength=m)
    sink = entering.argmax()
    if (table[:, sink] != sink).any():
        raise ValueError(f"a core merges a state with a sink, but this one merges two in {sink}, no sink")
    (p,) = set(np.flatnonzero(table[b] == sink)) - {sink}
    tailed, path = np.pad(table.astype(np.int32), ((0, 0), (0, n - m))), np.append(np.arange(m, n), sink)
    tailed[b, p], tailed[a, m:], tailed[b, m:] = path[0], path[1:], entering.argmin()
    return tailed


def _series(
    n: int, least: int, a_shifts: bool, a_moves: dict[int, int], b_moves: dict[int, int]
) -> np.ndarray:
    """b shifts, and a shifts or stays, but for the given moves. Negative states count from the end."""
    n = whole_number("n", n, least, MAX_STATES)
    stay = np.arange(n, dtype=np.int32)
    shift = np.roll(stay, -1)
    table = np.stack([shift if a_shifts else stay, shift])
    for row, moves in zip(table, (a_moves, b_moves)):
        for source, target in moves.items():
            row[source] = target % n
    return table
