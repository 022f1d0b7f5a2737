"""Steps 5 and 6: stable pairs tie the large clusters into one, with period 1."""

import math
from typing import NamedTuple

import numpy as np

from ..jit import kernel, lean
from ..pair_set import add_pair, clear_pairs, pair_key, pair_states
from .clusters import Clusters, Rules, locate


class Ties(NamedTuple):
    """Each array but the first two has a row for each letter."""

    pairs: np.ndarray  # the set Z, in the order of the search
    slots: np.ndarray  # Z as a hash set; empty between automata
    group: np.ndarray  # by cluster: its connected component
    offset: np.ndarray  # by cluster
    groups: np.ndarray  # how many components the large clusters form
    period: np.ndarray


@kernel
def new_ties(rules: Rules) -> Ties:
    size = 4
    while size < 2 * rules.most_pairs:
        size *= 2
    by_cluster = np.empty((2, 2, rules.most_clusters), np.int64)
    by_letter = np.empty((2, 2), np.int64)
    pairs = np.empty(rules.most_pairs, np.int64)
    return Ties(pairs, np.zeros(size, np.int64), by_cluster[0], by_cluster[1], by_letter[0], by_letter[1])


@lean
def large_clusters_are_tied(
    table: np.ndarray,
    clusters: tuple[Clusters, Clusters],
    counts: tuple[int, int],
    first_pair: int,
    ties: Ties,
) -> bool:
    """Grow Z from the stable pair until step 6 holds for both letters; more pairs cannot undo that."""
    for x in range(2):
        _untie(clusters[x], counts[x], ties, x)
    pairs = ties.pairs
    pairs[0] = first_pair
    add_pair(ties.slots, first_pair)
    head, tail, tied = 0, 1, False
    while head < tail and not tied:
        s, t = pair_states(pairs[head])
        head += 1
        tied = True
        for x in range(2):
            if not _holds(ties, x):
                _tie(table[x], clusters[x], counts[x], s, t, ties, x)
                tied &= _holds(ties, x)
            if tail < len(pairs) and table[x, s] != table[x, t]:
                pairs[tail] = pair_key(table[x, s], table[x, t])
                tail += add_pair(ties.slots, pairs[tail])
    clear_pairs(ties.slots, pairs[:tail])
    return tied


@lean
def _untie(clusters: Clusters, count: int, ties: Ties, x: int) -> None:
    ties.groups[x] = ties.period[x] = 0
    for cluster in range(count):
        ties.group[x, cluster], ties.offset[x, cluster] = cluster, 0
        if clusters.large[cluster]:
            ties.groups[x] += 1
            ties.period[x] = math.gcd(ties.period[x], clusters.starts[cluster + 1] - clusters.starts[cluster])


@lean
def _holds(ties: Ties, x: int) -> bool:
    return ties.groups[x] == 0 or (ties.groups[x] == 1 and ties.period[x] == 1)


@lean
def _tie(letter: np.ndarray, clusters: Clusters, count: int, s: int, t: int, ties: Ties, x: int) -> None:
    root_s, height_s = locate(letter, clusters, s)
    root_t, height_t = locate(letter, clusters, t)
    cluster_s, cluster_t = clusters.cluster_at[root_s], clusters.cluster_at[root_t]
    if not (clusters.large[cluster_s] and clusters.large[cluster_t]):
        return
    group, offset = ties.group[x], ties.offset[x]
    # Height less the root's place is the level, up to a constant and a multiple of the cycle's length.
    discrepancy = (offset[cluster_s] + height_s - root_s) - (offset[cluster_t] + height_t - root_t)
    kept, absorbed = group[cluster_s], group[cluster_t]
    if kept == absorbed:
        ties.period[x] = math.gcd(ties.period[x], discrepancy)
        return
    ties.groups[x] -= 1
    for cluster in range(count):
        if group[cluster] == absorbed:
            group[cluster] = kept
            offset[cluster] += discrepancy
