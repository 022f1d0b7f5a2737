"""Structured automata of about n states whose answer is known, for the benchmark and the tests."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fado_synch import families, random_tables
from fado_synch.families import cerny, lift, product, wielandt

Rng = np.random.Generator

_SYMMETRIC_GROUP = [[1, 0, 2], [1, 2, 0]]
# Strongly connected, not synchronizing, and without a permutation quotient.
_RANK_TWO_CORE = [[1, 0, 2, 1], [3, 1, 0, 0]]


class Kind(NamedTuple):
    build: Callable[[int, Rng], np.ndarray]
    synchronizes: bool


def shuffled(table: np.ndarray, rng: Rng) -> np.ndarray:
    """The same automaton with its states renumbered at random."""
    names = rng.permutation(table.shape[1]).astype(np.int32)
    renamed = np.empty(table.shape, np.int32)
    renamed[:, names] = names[table]
    return renamed


def with_identity(table: np.ndarray) -> np.ndarray:
    return np.vstack([np.arange(table.shape[1], dtype=table.dtype), table])


def with_repeat(table: np.ndarray) -> np.ndarray:
    return np.vstack([table[0], table])


def _uniform(n: int, rng: Rng) -> np.ndarray:
    return random_tables(n, seed=rng)[0]


def _odd(n: int) -> int:
    return n | 1


def _side(n: int, dimensions: int = 2) -> int:
    return max(4, round(n ** (1 / dimensions)))


def _permutations(n: int, rng: Rng) -> np.ndarray:
    return np.stack([rng.permutation(n), np.roll(np.arange(n), 1)])


def _path(n: int) -> np.ndarray:
    return np.minimum(np.arange(1, n + 1), n - 1)


def _almost_permutations(n: int, rng: Rng, defects: int) -> np.ndarray:
    """A cycle, and a permutation with a few transitions redirected."""
    table = _permutations(n, rng)
    table[0, :defects] = table[0, defects : 2 * defects]
    return table


def _two_petals(n: int, lazy: bool) -> np.ndarray:
    """Two cycles of coprime lengths through state 0, where the letters part."""
    short = n // 2
    while math.gcd(short, n if lazy else n + 1) > 1:
        short -= 1
    advance = np.roll(np.arange(n), -1)
    advance[short - 1] = 0
    switch = np.arange(n) if lazy else advance.copy()
    switch[0] = short
    return np.stack([switch, advance])


def _cover(base: np.ndarray, sheets: int, rng: Rng) -> np.ndarray:
    """Copies of `base`, which each move permutes."""
    moves = rng.permuted(np.broadcast_to(np.arange(sheets), (*base.shape, sheets)), axis=2)
    return (base[:, :, None] * sheets + moves).reshape(len(base), -1)


def _cascade(base: np.ndarray, driven: np.ndarray, rng: Rng) -> np.ndarray:
    """The state of `base` and the letter choose the letter that `driven` reads."""
    letters = rng.integers(len(driven), size=base.shape)
    letters[:, 1] = np.arange(len(base))
    return (base[:, :, None] * driven.shape[1] + driven[letters]).reshape(len(base), -1)


def _grid(side: int, dimensions: int, rng: Rng | None = None) -> np.ndarray:
    """A robot that walls stop. With `rng`, a tenth of the inner edges are walls too."""
    cells = np.arange(side**dimensions)
    rows = []
    for stride in side ** np.arange(dimensions):
        open_ahead = cells // stride % side < side - 1
        if rng is not None and stride > 1:
            open_ahead &= (rng.random(len(cells)) > 0.1) | (cells % side == 0)
        rows += [cells + stride * open_ahead, cells - stride * np.roll(open_ahead, stride)]
    return np.stack(rows)


def _with_tail(table: np.ndarray, length: int) -> np.ndarray:
    tail = table.shape[1] + np.arange(-1, length - 1)
    return np.hstack([table, np.tile(tail, (len(table), 1))])


def _slowed(table: np.ndarray, phases: int) -> np.ndarray:
    """Each move but the first letter's from state 0 takes `phases` steps."""
    k, n = table.shape
    waits = n + np.arange(k * n * (phases - 1)).reshape(k, n, phases - 1)
    onward = np.concatenate([waits[:, :, 1:], table[:, :, None]], axis=2)
    slow = np.hstack([waits[:, :, 0], np.tile(onward.ravel(), (k, 1))])
    slow[0, 0] = table[0, 0]
    return slow


def _affine(n: int) -> np.ndarray:
    return np.stack([2 * np.arange(n) % n, (np.arange(n) + 1) % n])


def _rounding(n: int, unit: int) -> np.ndarray:
    """Round down to a multiple of `unit`, or add 1 mod n."""
    return np.stack([np.arange(n) // unit * unit, (np.arange(n) + 1) % n])


def _remainder(modulus: int) -> np.ndarray:
    """Take the remainder, or add 1 mod 4 * modulus - 4. Only long runs of additions lead to a merge."""
    states = np.arange(4 * modulus - 4)
    return np.stack([states % modulus, np.roll(states, -1)])


def _rook(side: int) -> np.ndarray:
    """Permutes a board's rows and columns, or folds it onto one row by a Latin square. It has no quotient."""
    row, column = np.divmod(np.arange(side * side), side)
    swapped = np.where(row < 2, 1 - row, row)
    moves = [(column, row), ((row + 1) % side, column), (swapped, column), (0, (row + column) % side)]
    return np.stack([to_row * side + to_column for to_row, to_column in moves])


def _bit_register(bits: int) -> np.ndarray:
    """Rotate, flip the lowest bit, or clear it."""
    words = np.arange(2**bits)
    return np.stack([words >> 1 | (words & 1) << (bits - 1), words ^ 1, words & ~1])


def _on_pairs(table: np.ndarray) -> np.ndarray:
    """The action on unordered pairs of states, with all merged pairs as one state that restarts."""
    low, high = np.triu_indices(table.shape[1], 1)
    number = np.full((table.shape[1],) * 2, len(low))
    number[low, high] = number[high, low] = np.arange(len(low))
    restart = np.resize([len(low), 0], len(table))
    return np.column_stack([number[table[:, low], table[:, high]], restart])


def _series() -> dict[str, Kind]:
    kinds = {}
    for name in (
        "cerny",
        "wielandt",
        "d_prime",
        "d_double_prime",
        "e_series",
        "h_series",
        "f_series",
        "b_series",
    ):
        for parity, label in enumerate(("even", "odd")):

            def build(n: int, rng: Rng, name: str = name, parity: int = parity) -> np.ndarray:
                return getattr(families, name)(n - n % 2 + parity)

            kinds[f"{name}, {label} n"] = Kind(build, parity == 1 or name not in ("f_series", "b_series"))
    return kinds


KINDS: dict[str, Kind] = {
    **_series(),
    "lift of a group": Kind(lambda n, rng: lift(_SYMMETRIC_GROUP, n, rng), False),
    "lift of a rank-two core": Kind(lambda n, rng: lift(_RANK_TWO_CORE, n, rng), False),
    "lift of cerny": Kind(lambda n, rng: lift(cerny(_side(n)), n, rng), True),
    "thin lift of cerny": Kind(lambda n, rng: lift(cerny(n // 3), n, rng), True),
    "random x group": Kind(lambda n, rng: product(_uniform(n // 3, rng), _SYMMETRIC_GROUP), False),
    "random x rank-two core": Kind(lambda n, rng: product(_uniform(n // 4, rng), _RANK_TWO_CORE), False),
    "random x cerny": Kind(lambda n, rng: product(_uniform(_side(n), rng), cerny(_side(n))), True),
    "cerny x wielandt": Kind(lambda n, _: product(cerny(_side(n)), wielandt(_side(n))), True),
    "cerny x cerny": Kind(lambda n, _: product(cerny(_side(n)), cerny(_side(n) + 1)), True),
    "cerny x cerny, letters swapped": Kind(
        lambda n, _: product(cerny(_side(n)), cerny(_side(n))[::-1]), True
    ),
    "d_prime x h_series": Kind(
        lambda n, _: product(families.d_prime(_side(n)), families.h_series(_side(n))), True
    ),
    "b_series x e_series": Kind(
        lambda n, _: product(families.b_series(_odd(_side(n))), families.e_series(_side(n))), True
    ),
    "cerny x cerny x wielandt": Kind(
        lambda n, _: product(cerny(_side(n, 3)), cerny(_side(n, 3) + 1), wielandt(_side(n, 3) - 1)), True
    ),
    "cerny x kari": Kind(lambda n, _: product(cerny(n // 6), families.kari()), True),
    "cerny x de_bruijn": Kind(lambda n, _: product(cerny(n // 16), families.de_bruijn(4)), True),
    "cerny x rank-two core": Kind(lambda n, _: product(cerny(n // 4), _RANK_TWO_CORE), False),
    "double cover of cerny": Kind(lambda n, rng: _cover(cerny(n // 2), 2, rng), False),
    "wide cover of a random one": Kind(lambda n, rng: _cover(_uniform(_side(n), rng), _side(n), rng), False),
    "cascade of cerny": Kind(lambda n, rng: _cascade(cerny(_side(n)), cerny(_side(n)), rng), True),
    "cerny on pairs": Kind(lambda n, _: _on_pairs(cerny(_side(2 * n))), True),
    "cerny with a tail": Kind(lambda n, _: _with_tail(cerny(n // 2), n // 2), True),
    "slowed wielandt": Kind(lambda n, _: _slowed(wielandt(_odd(n // 19)), 10), True),
    "two petals": Kind(lambda n, _: _two_petals(n, False), True),
    "two petals, lazy": Kind(lambda n, _: _two_petals(n, True), True),
    "permutations": Kind(_permutations, False),
    "permutations, one defect": Kind(lambda n, rng: _almost_permutations(n, rng, 1), True),
    "permutations, ten defects": Kind(lambda n, rng: _almost_permutations(n, rng, 10), True),
    "one letter, random": Kind(lambda n, rng: np.append(_uniform(n - 1, rng)[0], n - 1)[None], False),
    "one letter, a cycle": Kind(lambda n, _: cerny(n)[1:], False),
    "one letter, a path": Kind(lambda n, _: _path(n)[None], True),
    "path with a reset": Kind(
        lambda n, _: np.stack([_path(n), np.where(np.arange(n) < n - 1, 0, n - 1)]), True
    ),
    "de_bruijn": Kind(lambda n, _: families.de_bruijn(round(math.log2(n))), True),
    "doubling mod 2^j": Kind(lambda n, _: _affine(2 ** round(math.log2(n))), True),
    "doubling mod 2 * odd": Kind(lambda n, _: _affine(2 * _odd(n // 2)), False),
    "rounding, unit divides n": Kind(lambda n, _: _rounding(n - n % 7, 7), False),
    "rounding, unit does not": Kind(lambda n, _: _rounding(n - n % 7 + 5, 7), True),
    "remainder": Kind(lambda n, _: _remainder(_odd(n // 4)), True),
    "rook's graph": Kind(lambda n, _: _rook(_side(n)), False),
    "bit register": Kind(lambda n, _: _bit_register(round(math.log2(n))), True),
    "grid": Kind(lambda n, _: _grid(_side(n), 2), True),
    "grid, three dimensions": Kind(lambda n, _: _grid(_side(n, 3), 3), True),
    "maze": Kind(lambda n, rng: _grid(_side(n), 2, rng), True),
}
