"""Best-first search among tables: the best that are known are mutated, each a fixed number of times.

Only the order of the scores counts, so there is no temperature to fit to a score. No table is scored twice,
so a search leaves a local maximum once it has tried the tables around it.
"""

from collections.abc import Callable, Iterator

import numpy as np

from .._core.tables import narrow
from .._models.defects import in_order_of
from .._models.random import random_tables
from . import upper_bounds
from .candidates import Candidates
from .problem import Problem

BATCH = 256  # tables in a generation, over all the runs
_CHILDREN = 4  # of a parent in one generation
_KEPT = 4  # tables that wait to be parents, for each table of a generation
_BOUNDED_STATES = range(11, upper_bounds.MOST_STATES + 1)  # with fewer, the exact search is as quick
_BEAM_WIDTHS = (8, 64)  # of the upper bounds, which are tried in turn

# For a batch: the scores, and flags for the tables that have one.
Scorer = Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]]


def generations(
    problem: Problem, scorer: Scorer, runs: int, evaluations: int, rng: np.random.Generator
) -> Iterator[tuple[int, np.ndarray, np.ndarray]]:
    """For each generation, how many tables were tried, and those that were scored and have a score, with it.

    The runs go side by side, so that a batch is large. Fewer runs are each wider.
    """
    n, k = problem.n, problem.k
    candidates, width, lifetime = Candidates(problem, rng), BATCH // runs, k * n
    bounded = problem.is_steered and problem.score == "reset" and n in _BOUNDED_STATES
    met: set[int] = set()
    # For each run, best first. A rank is NaN, which sorts last, for a place that holds no parent.
    pool = np.zeros((runs, 0, k, n), np.int32)
    ranks, ages, each = np.zeros((runs, 0)), np.zeros((runs, 0), np.int64), np.arange(runs)[:, None]
    tables, allowed = candidates.first(BATCH)
    for done in range(0, evaluations, BATCH):
        tried = min(BATCH, evaluations - done)
        keys = enumerate(candidates.mutator.hashes(tables[:tried]))
        firsts = {key: place for place, key in keys if key not in met and allowed[place]}
        met.update(firsts)
        new, new_ranks = np.fromiter(firsts.values(), np.intp, len(firsts)), np.where(allowed, np.nan, np.inf)
        if bounded and done:  # a table that would not be among the best of its run is ranked by its bound
            limits = np.nan_to_num(-ranks[:, width - 1], nan=0, neginf=0).astype(np.int64).repeat(width)
            for beam in _BEAM_WIDTHS:
                bounds = upper_bounds.bounds_below(narrow(tables[new]), limits[new], beam)
                new_ranks[new], new = -bounds, new[bounds < 0]
        scores, valid = scorer(tables[new]) if len(new) else (new, new.astype(bool))
        new_ranks[new] = np.where(valid, -scores.astype(float), np.inf)
        yield tried, tables[new[valid]], scores[valid]

        ranks = np.hstack([new_ranks.reshape(runs, width), ranks])  # of equals, the newest comes first
        order = each, ranks.argsort(kind="stable")[:, : _KEPT * width]
        pool = np.hstack([tables.reshape(runs, width, k, n), pool])[order]
        ranks, ages = ranks[order], np.hstack([np.zeros((runs, width), np.int64), ages])[order]
        parents = slice(width // _CHILDREN)
        tables, allowed = candidates.children(pool[:, parents].repeat(_CHILDREN, axis=1).reshape(BATCH, k, n))
        ages[:, parents] += 1
        ranks[ages >= lifetime] = np.nan
        if done == 0 and n > 1 and not problem.start and len(set(scores[valid].tolist())) <= 1:
            # No lead. Some scores need letters of high rank, which random tables seldom have.
            others = in_order_of(problem.defects, random_tables(n, k, BATCH, "almost_group", rng))
            taken = problem.fits(others)
            taken[taken] = problem.allows(others[taken])
            tables[taken], allowed[taken] = others[taken], True
