"""The clusters of a letter with few states, by repeated squaring of its map in vector registers."""

import numpy as np

from .._runtime.shuffles import (
    BACK_END,
    LANES,
    SUPPORTED,
    add,
    count_equal,
    first_equal,
    if_below,
    if_equal,
    lane_numbers,
    largest,
    load,
    look_up,
    row_of,
    spread,
    store,
)
from .clusters import Clusters, Cutoffs, Summary

_FEWEST_STATES = 2 if BACK_END == "VBMI" else 8  # below it, peeling is faster
_UNLISTED = 255


def new_records(n: int) -> np.ndarray:
    """The records for squaring where that is faster, and otherwise those for peeling."""
    squaring = SUPPORTED and _FEWEST_STATES <= n <= LANES
    return np.empty((2, LANES), np.uint8) if squaring else np.empty(n, np.int64)


def clusters_by_squaring(
    letter: np.ndarray, clusters: Clusters, queue: np.ndarray, cutoffs: Cutoffs, with_heights: bool
) -> Summary:
    """As `clusters_by_peeling`, for up to `LANES` states. A lane is a state.

    Unless `with_heights`, no branch is called tallest, and `locate` gives height 0 and the state's image
    under a high power of the letter. That still tells its cluster and its level.
    """
    n, scratch, second_row = len(letter), clusters.records[0], clusters.records[1]
    states, zero, unlisted = lane_numbers(), spread(0), spread(_UNLISTED)
    step = power = row_of(letter, scratch)
    exponent = 1
    while exponent < n - 1:  # n - 1 steps take any state to its cycle
        power, exponent = look_up(power, power, n), 2 * exponent

    # Each turn lists the cycle of some state whose image under the power has no place yet.
    image_places = if_below(states, spread(n), unlisted, zero)
    power = if_below(states, spread(n), power, unlisted)
    store(second_row, 0, power)
    store(scratch, 0, image_places)  # from here on, the place of each cycle state
    count = small = listed = biggest = biggest_size = 0
    left = n
    while left:
        if count == cutoffs.most_clusters:
            return Summary(count + 1, small, biggest, -1, 0)
        clusters.starts[count] = listed
        first = member = np.uint32(second_row[np.uint64(first_equal(image_places, unlisted))])
        while True:
            image_places = if_equal(power, spread(member), spread(listed), image_places)
            place = np.uint64(listed)
            scratch[member], clusters.cycles[place], clusters.cluster_at[place] = place, member, count
            listed += 1
            member = np.uint32(letter[member])
            if member == first:
                break
        size = left - count_equal(image_places, unlisted)
        left -= size
        clusters.large[count] = size > cutoffs.most_small
        small += size <= cutoffs.most_small
        biggest, biggest_size = count if size > biggest_size else biggest, max(size, biggest_size)
        count += 1
    clusters.starts[count] = listed

    heights, root_places, tallest, runner_up = zero, image_places, -1, 0
    if with_heights:
        # Move each state down to the base of its branch, which has height 1. Cycle states stay.
        places, one = load(scratch, 0), spread(1)
        next_places = look_up(places, step, n)
        bases = if_equal(next_places, unlisted, step, if_below(states, spread(n), states, zero))
        heights, exponent = if_equal(next_places, unlisted, one, zero), 1
        while exponent < 32 or largest(heights) == exponent:
            heights, bases = add(heights, look_up(heights, bases, n)), look_up(bases, bases, n)
            exponent *= 2
        heights = if_equal(places, unlisted, add(heights, one), zero)
        root_places = if_equal(places, unlisted, look_up(next_places, bases, n), places)
        height = largest(heights)
        base = largest(if_equal(heights, spread(height), bases, zero))
        runner_up = largest(if_equal(bases, spread(base), zero, heights))
        tallest = base if height > runner_up else -1
    store(scratch, 0, root_places)
    store(second_row, 0, heights)
    return Summary(count, small, biggest, tallest, runner_up)
