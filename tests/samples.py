"""Seeded sources of small automata, as nested lists."""

import random

from hypothesis import strategies as st

# None of these synchronizes; each gets a wrong true from some reading of the paper's printed text.
COUNTEREXAMPLES = [
    [[2, 0, 1, 1], [3, 1, 0, 0]],
    [[0, 2, 1, 1], [3, 0, 1, 1]],
    [[0, 3, 2, 3], [3, 0, 1, 2]],
    [[2, 0, 3, 1], [0, 2, 2, 3]],
    [[3, 0, 1, 2] + [4] * 20, [2, 1, 2, 3] + [0] * 20],
    [[6, 0, 1, 6, 5, 3, 4], [6, 0, 5, 1, 6, 4, 2]],
    [[0, 4, 2, 3, 5, 3, 6], [4, 0, 3, 6, 2, 2, 1]],
    [[6, 5, 6, 4, 1, 7, 4, 0], [1, 0, 4, 5, 3, 7, 4, 5]],
    [[4, 6, 0, 1, 3, 6, 2, 4], [1, 3, 7, 2, 3, 6, 5, 4]],
    [[1, 0, 2, 1], [3, 1, 0, 0]],
]


def uniform(rng, n, k=2):
    return [[rng.randrange(n) for _ in range(n)] for _ in range(k)]


def permutations(rng, n, k=2):
    return [rng.sample(range(n), n) for _ in range(k)]


def nearly_permutations(rng, n, k=2):
    table = permutations(rng, n, k)
    if rng.random() < 0.4:
        table[0] = list(range(n))
    for _ in range(rng.randint(1, 3)):
        rng.choice(table)[rng.randrange(n)] = rng.randrange(n)
    return table


def renumbered(rng, table):
    n = len(table[0])
    names = rng.sample(range(n), n)
    old = sorted(range(n), key=names.__getitem__)
    return [[names[row[state]] for state in old] for row in table]


def lifted(rng, base, n):
    points = len(base[0])
    return [[rng.choice(range(row[state % points], n, points)) for state in range(n)] for row in base]


def product(first, second):
    return [[p * len(b) + q for p in a for q in b] for a, b in zip(first, second)]


def cascade(rng, base, maps):
    """Each move of `base` applies one of `maps` to a second coordinate."""
    return [[p * len(maps[0]) + q for p in row for q in rng.choice(maps)] for row in base]


def padded_core(rng, n):
    """A small closed automaton, and padding that makes its clusters small."""
    size = rng.randint(3, 8)
    table = []
    for _ in range(2):
        (row,) = (permutations if rng.random() < 0.5 else uniform)(rng, size, 1)
        one = rng.choice([rng.randrange(size, n), rng.randrange(size), None])
        table.append(row + [rng.randrange(size) if one is None else one for _ in range(n - size)])
    return table


def mixed(seed):
    """A random, lifted, product or cascade automaton of up to about 40 states."""
    rng = random.Random(seed)
    k = rng.choice([2, 2, 2, 3])

    def part(most):
        return rng.choice([uniform, nearly_permutations, nearly_permutations])(rng, rng.randint(2, most), k)

    return renumbered(
        rng,
        rng.choice(
            [
                lambda: part(20),
                lambda: lifted(rng, part(6), rng.randint(6, 24)),
                lambda: lifted(rng, permutations(rng, rng.randint(2, 4), k), rng.randint(6, 24)),
                lambda: product(part(6), part(6)),
                lambda: product(part(4), product(part(3), part(3))),
                lambda: cascade(rng, part(6), part(5)),
                lambda: cascade(rng, part(8), permutations(rng, rng.randint(2, 3), 3)),
            ]
        )(),
    )


@st.composite
def tables(draw, most_states=12, most_letters=5):
    n = draw(st.integers(1, most_states))
    row = st.lists(st.integers(0, n - 1), min_size=n, max_size=n) | st.permutations(range(n))
    return draw(st.lists(row, min_size=1, max_size=most_letters))


structured_tables = st.integers(0, 2**32).map(mixed)
