"""The trie against comparing every pair, on families that fill several blocks of queries."""

import numpy as np
import pytest

from fado_synch._runtime.threads import Workers
from fado_synch._words.exact import levels
from fado_synch._words.exact.levels import Level
from fado_synch._words.exact.successors import Direction
from fado_synch._words.structures.inclusions import STRIKE_SUBSETS, STRIKE_SUPERSETS

WORKERS = Workers(2)
CASES = [
    (1, 5, 0.5),
    (17, 3, 0.5),
    (300, 64, 0.9),
    (1100, 130, 0.03),
    (1024, 70, 0.96),
    (4500, 20, 0.4),
    (700, 600, 0.02),
]


def random_family(count, n, density, rng):
    """The sets as rows of booleans and as bitsets. Many are equal, and many lie inside others."""
    members = rng.random((count, n)) < density
    members[::3] = members[rng.integers(count, size=len(members[::3]))]
    members[::2] &= rng.random(members[::2].shape) < 0.95
    padded = np.pad(members, [(0, 8), (0, -n % 64)])
    return members, np.packbits(padded, axis=1, bitorder="little").view("<u8").astype(np.uint64)


def level_of(family):
    rows = np.arange(len(family) - 8, dtype=np.int32)
    return Level(family, rows.copy(), rows)


@pytest.fixture(params=[500, 2**14], autouse=True)
def part(request, monkeypatch):
    monkeypatch.setattr(levels, "_PART", request.param)


def inside(small, large):
    return small.astype(np.float32) @ (~large).astype(np.float32).T == 0


@pytest.mark.parametrize("task", [STRIKE_SUPERSETS, STRIKE_SUBSETS])
@pytest.mark.parametrize(("count", "n", "density"), CASES)
def test_the_first_copy_of_each_extreme_set_is_left(count, n, density, task):
    members, family = random_family(count, n, density, np.random.default_rng(count))
    beats = inside(members, members) if task == STRIKE_SUPERSETS else inside(members, members).T
    needless = (beats & (~beats.T | ~np.tri(count, dtype=bool))).any(axis=0)

    level = level_of(family).indexed(n, WORKERS).pruned(Direction(None, 1, 0, n, task), WORKERS, False)
    assert sorted(level.tags[level.followed]) == np.flatnonzero(~needless).tolist()


@pytest.mark.parametrize("place", [0, 63, 64, 1023, 1024, 4095, 4096, 8999])
def test_the_only_meeting_is_found(place):
    rng = np.random.default_rng(place)
    small, family = random_family(500, 150, 0.2, rng)
    large, queries = random_family(9000, 150, 0.3, rng)
    assert not inside(small, large).any()
    planted, keys = family[place % 500].copy(), level_of(family).indexed(150, WORKERS)
    assert keys.meeting(level_of(queries), WORKERS) is None
    queries[place] |= planted
    key, query = keys.meeting(level_of(queries), WORKERS)
    assert query == place
    assert not (family[key] & ~queries[place]).any()
