"""The steps in their order, for any number of letters."""

from typing import Any, NamedTuple

import numpy as np
from numba.extending import overload

from .._core.outcome import Outcome
from .._graphs.sinks import NONE, SinkScratch, find_sinks, sink_scratch
from .._runtime.jit import INNER, lean
from .._runtime.machine import signed
from .clusters import Clusters, Cutoffs, clusters_by_peeling, new_clusters
from .large_clusters import PairScratch, large_clusters_pass, new_pair_scratch
from .small_cycles import small_cycles_pass
from .stable_pair import sink_has_high_state, sink_state_by_walks, stable_pair
from .vector_clusters import clusters_by_squaring, new_records


class Scratch(NamedTuple):
    clusters: tuple[Clusters, Clusters]
    pairs: PairScratch
    sinks: SinkScratch
    queue: np.ndarray
    seen: np.ndarray
    residues: np.ndarray


def new_scratch(n: int, cutoffs: Cutoffs) -> Scratch:
    """From numpy, which asks for huge pages and needs no compiling."""
    return Scratch(
        (new_clusters(n, new_records(n), cutoffs), new_clusters(n, new_records(n), cutoffs)),
        new_pair_scratch(cutoffs),
        sink_scratch(n),
        np.empty(n + 1, np.uint32),
        np.empty(n, np.bool_),
        np.empty((2, cutoffs.most_small), np.bool_),
    )


def _find_clusters(*arguments: Any) -> Any:
    """In a kernel, the method that the records are shaped for. The other is not compiled."""


@overload(_find_clusters, jit_options=INNER, strict=False)
def _method(letter: Any, clusters: Any, *_: Any) -> Any:
    return clusters_by_squaring if clusters[0].ndim == 2 else clusters_by_peeling


@lean
def first_two_letters(
    letters: np.ndarray, k: int, cutoffs: Cutoffs, scratch: Scratch, outcomes: np.ndarray
) -> None:
    """The outcomes of the letters (0, 1) of tables with n ≥ 2, each of which has k rows of `letters`.

    With k > 2, several sinks under these two letters decide nothing, and the steps go on.
    """
    clusters, pairs, sinks, queue, seen, residues = scratch
    for index in range(len(outcomes)):
        table, outcome = letters[index * k : index * k + 2], Outcome.UNDECIDED_STEP_3
        sink_state, stable, counts, all_large = signed(NONE), signed(0), (signed(0), signed(0)), False
        # Steps 1 to 4 go letter by letter. Once letter 0 gives the stable pair, letter 1 needs no heights.
        for x in range(2):
            letter, of_letter = table[x], clusters[x]
            found = _find_clusters(letter, of_letter, queue, cutoffs, not stable)
            if x == 0 and found.clusters <= cutoffs.most_clusters:
                sink_state = sink_state_by_walks(table, of_letter, found)
            if x == 0 and sink_state == NONE:
                start, _, other_sink = find_sinks(table, sinks)
                if other_sink == NONE:
                    sink_state = signed(sinks.order[start])
                elif k == 2:
                    outcome = Outcome.NOT_SYNCHRONIZING
                    break
            if found.clusters > cutoffs.most_clusters:
                outcome, stable = Outcome.UNDECIDED_STEP_2, 0
                break
            counts, all_large = (counts[1], found.clusters), all_large or found.small == 0
            if not stable and found.tallest >= 0:
                outcome = Outcome.UNDECIDED_STEP_4
                if sink_state != NONE and sink_has_high_state(
                    letter, table[1 - x], of_letter.records, sink_state, found.runner_up, seen, queue
                ):
                    stable = stable_pair(letter, of_letter, found.tallest)

        if stable and not large_clusters_pass(table, clusters, counts, stable, pairs):
            outcome = Outcome.UNDECIDED_STEP_6
        elif stable:
            outcome = Outcome.UNDECIDED_STEP_7
            for x in range(2):
                if all_large or small_cycles_pass(
                    table[x], table[1 - x], clusters[x], clusters[1 - x], counts[x], residues
                ):
                    outcome = Outcome.SYNCHRONIZING
                    break
        outcomes[index] = outcome.value


@lean
def refute_by_sinks(tables: np.ndarray, chosen: np.ndarray, sinks: SinkScratch, outcomes: np.ndarray) -> None:
    for index in chosen:
        if find_sinks(tables[index], sinks)[2] != NONE:
            outcomes[index] = Outcome.NOT_SYNCHRONIZING.value
