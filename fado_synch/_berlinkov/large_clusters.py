"""Steps 5 and 6: stable pairs connect the large clusters, with period 1."""

from typing import NamedTuple

import numpy as np

from .._graphs.pair_set import add_pair, pair_key, pair_states
from .._runtime.jit import inner
from .._runtime.machine import signed
from .clusters import Clusters, Cutoffs, gcd, locate


class PairScratch(NamedTuple):
    pairs: np.ndarray  # the set Z, in the order of the search
    slots: np.ndarray  # Z as a hash set
    group: np.ndarray  # by cluster: its connected component
    offset: np.ndarray  # by cluster


def new_pair_scratch(cutoffs: Cutoffs) -> PairScratch:
    size = 1 << (2 * cutoffs.most_pairs - 1).bit_length()
    group, offset = np.empty(cutoffs.most_clusters, np.int64), np.empty(cutoffs.most_clusters, np.int64)
    return PairScratch(np.empty(cutoffs.most_pairs, np.int64), np.empty(size, np.int64), group, offset)


@inner
def large_clusters_pass(
    table: np.ndarray,
    clusters: tuple[Clusters, Clusters],
    counts: tuple[int, int],
    first_pair: int,
    scratch: PairScratch,
) -> bool:
    """Step 6 for both letters. Z grows only as far as needed, since more pairs cannot undo a pass.

    At first the search does not look for repeated pairs. What it meets is still a part of Z.
    """
    pairs, slots, group, offset = scratch
    pairs[0], expanded, found, distinct = first_pair, 0, 1, False
    for x in range(2):
        letter, of_letter, count = table[x], clusters[x], counts[x]
        groups = period = used = signed(0)
        for cluster in range(count):
            group[cluster], offset[cluster] = cluster, 0
            groups += of_letter.large[cluster]
            length = of_letter.starts[cluster + 1] - of_letter.starts[cluster]
            period = gcd(length * of_letter.large[cluster], period)
        while groups > 1 or period > 1:
            if used < found:
                s, t = pair_states(pairs[np.uint64(used)])
                used += 1
                root_s, height_s = locate(letter, of_letter.records, s)
                root_t, height_t = locate(letter, of_letter.records, t)
                cluster_s, cluster_t = of_letter.cluster_at[root_s], of_letter.cluster_at[root_t]
                if of_letter.large[cluster_s] & of_letter.large[cluster_t]:
                    # Height less the root's place is the level, up to a constant and the cycle's length.
                    gap = (offset[cluster_s] + height_s - root_s) - (offset[cluster_t] + height_t - root_t)
                    if group[cluster_s] != group[cluster_t]:
                        _absorb(group, offset, count, group[cluster_s], group[cluster_t], gap)
                        groups -= 1
                    else:
                        period = gcd(abs(gap), period)
            elif expanded < found < len(pairs):  # step 5: one move of the breadth-first search
                s, t = pair_states(pairs[np.uint64(expanded)])
                expanded += 1
                for y in range(2):
                    if found < len(pairs) and table[y, s] != table[y, t]:
                        pairs[np.uint64(found)] = key = pair_key(table[y, s], table[y, t])
                        found += not distinct or add_pair(slots, key)
            elif distinct or found < len(pairs):
                return False
            else:
                for slot in range(len(slots)):
                    slots[slot] = 0
                add_pair(slots, first_pair)
                expanded, found, used, distinct = 0, 1, 0, True
    return True


@inner
def _absorb(group: np.ndarray, offset: np.ndarray, count: int, kept: int, absorbed: int, gap: int) -> None:
    for cluster in range(count):
        moves = group[cluster] == absorbed
        group[cluster] += moves * (kept - absorbed)
        offset[cluster] += moves * gap
