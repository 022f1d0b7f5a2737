"""Lengths and counts of words that conjectures are about."""

from itertools import combinations
from typing import get_args

import numpy as np

from .._core.arguments import MEMORY_LIMIT, check_choice, whole_number
from .._core.types import AutomatonLike, BatchLike, Measure
from .._runtime.progress import in_parts
from .._runtime.threads import Stop, for_blocks, thread_count
from .._words.bounds import Limits
from .._words.find import avoiding_word, compressing_word
from .._words.question import Question
from .._words.schedule import find_all_words
from .._words.thresholds.batch import reset_threshold_batch
from .dense_measures import MOST_STATES, NONE, TOO_MANY, dense_measure
from .inputs import complete_table, complete_tables
from .small_sets import merging_measure

_NEED_A_SIZE = ("compressing", "rendezvous", "subset")
_MAY_HAVE_A_SIZE = ("avoiding", "reaching", "extending")


def measure(
    automaton: AutomatonLike, name: Measure, size: int | None = None, *, memory_limit: int = MEMORY_LIMIT
) -> int | None:
    """A measure of a complete automaton.

    "reaching" and "extending" take up to 24 states, and the others any number. "compress_with_another" takes
    polynomial time, as do "rendezvous" and "subset" for a fixed size, and the others can take exponential
    time. Raises OverflowError for 2⁶³ or more shortest words.

    Parameters
    ----------
    automaton
        A table, an `Automaton` or a FAdo automaton.
    name
        The measure. A length is that of a shortest such word.

        - "reset": the reset threshold.
        - "shortest_words": the number of shortest reset words.
        - "compressing": the length to leave at most `size` states.
        - "compress_with_another": the greatest length to merge a state with some other, over the states for
          which that can be done.
        - "rendezvous": the least length to merge a set of `size` states.
        - "subset": the greatest such length, over the sets that can be merged.
        - "avoiding": the greatest length to leave a state empty, or a set of `size` states, over those for
          which that can be done.
        - "extending": the greatest length of an `extending_word`, over the sets that have one, or those of
          `size` states.
        - "reaching": the greatest length of a `reaching_word`, over all nonempty sets, or those of `size`
          states. It has no value if one of them is no image.
    size
        A number of states, for the measures that name it.
    memory_limit
        The bytes that a search may take above 24 states. Past it, `LimitExceeded` is raised.

    Returns
    -------
    int or None
        None if there is no such word, or no such state or set.

    Examples
    --------
    >>> from fado_synch import families, measure
    >>> measure(families.cerny(5), "avoiding"), measure(families.cerny(5), "subset", 3)
    (5, 13)
    """
    tables = complete_table(automaton, "measure")[None]
    value = int(measure_batch(tables, name, size, memory_limit=memory_limit)[0])
    return None if value == NONE else value


def measure_batch(
    tables: BatchLike,
    name: Measure,
    size: int | None = None,
    *,
    jobs: int | None = None,
    memory_limit: int = MEMORY_LIMIT,
    progress: bool = False,
) -> np.ndarray:
    """`measure` for each of many tables.

    Parameters
    ----------
    tables
        Complete tables, of shape (count, k, n).
    name, size, memory_limit
        As for `measure`.
    jobs, progress
        As for `is_synchronizing_batch`.

    Returns
    -------
    numpy.ndarray
        Of int64, with -1 for None. That is no length, so take `values[values >= 0]` before an average.

    Examples
    --------
    >>> from fado_synch import families, measure_batch
    >>> measure_batch([families.cerny(6), families.f_series(6)], "reset").tolist()
    [25, -1]
    """
    batch, threads = complete_tables(tables, "measure_batch"), thread_count(jobs)
    checked, memory = checked_size(name, size, batch.shape[2]), whole_number("memory_limit", memory_limit, 0)
    return in_parts(batch, lambda part: measure_all(part, name, checked, threads, memory), progress)


def checked_size(name: Measure, size: int | None, n: int) -> int:
    """Refuses a measure that cannot be taken so. The size is 0 for those that have none."""
    check_choice("name", name, get_args(Measure))
    if n > MOST_STATES and name in ("reaching", "extending"):
        raise ValueError(f'the measure "{name}" takes at most {MOST_STATES} states, not {n:,}')
    if (size is None) == (name in _NEED_A_SIZE) and name not in _MAY_HAVE_A_SIZE:
        raise ValueError(f'the measure "{name}" {"needs a" if size is None else "takes no"} size')
    return 0 if size is None else min(whole_number("size", size, 1), n + 1)


def measure_all(
    tables: np.ndarray, name: Measure, size: int, threads: int, memory: int = MEMORY_LIMIT
) -> np.ndarray:
    """`measure_batch` for checked arguments."""
    count, k, n = tables.shape
    if name == "reset":
        return reset_threshold_batch(tables, jobs=threads, memory_limit=memory).astype(np.int64)
    values = np.empty(count, np.int64)

    def search(block: slice, stop: Stop) -> None:
        values[block] = dense_measure(tables[block], name, size, stop)

    if n > MOST_STATES:
        values[:] = [_of_many_states(table, name, size, threads, memory) for table in tables]
    else:
        for_blocks(search, count, k * (n * n if name == "compress_with_another" else 2**n // 8) + 1, threads)
    if TOO_MANY in values:
        raise OverflowError("an automaton has 2^63 or more shortest reset words, which is too many to count")
    return values


def _of_many_states(table: np.ndarray, name: Measure, size: int, threads: int, memory: int) -> int:
    if name == "shortest_words":
        found = find_all_words(Question(table), Limits(min(memory, 2**62), threads=threads))
        count = found.count() if found else NONE
        return count if count < 2**63 else TOO_MANY
    if name == "compressing":
        words = [compressing_word(table, size, "shortest", jobs=threads, memory_limit=memory)]
    elif name == "avoiding":
        sets = combinations(range(table.shape[1]), size or 1)
        words = [avoiding_word(table, each, "shortest", jobs=threads, memory_limit=memory) for each in sets]
    else:
        return merging_measure(table, name, size, memory)
    return max((len(word) for word in words if word is not None), default=NONE)
