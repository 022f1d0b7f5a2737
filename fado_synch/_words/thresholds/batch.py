"""Reset thresholds of many automata at once."""

import numpy as np

from ..._core.arguments import MEMORY_LIMIT, whole_number
from ..._core.tables import MISSING, narrow
from ..._core.types import BatchLike, Partial
from ..._inputs import as_batches
from ..._runtime import shuffles
from ..._runtime.progress import in_parts
from ..._runtime.threads import Stop, for_blocks, thread_count
from ..bounds import Limits
from ..exact import dense_search
from ..exact.dense_search import NONE, OPEN, dense_rows, dense_scratch, lengths_to_size
from ..question import Question
from ..schedule import find_word
from . import vector_search
from .quick_searches import SLOW, quick_thresholds

_DENSE_STATES = 20  # up to which the dense search comes first
_MOST_LETTERS, _ROOM = 64, 2**22  # for the compiled searches on more states, and the sets of the dense one


def reset_threshold_batch(
    tables: BatchLike,
    partial: Partial | None = None,
    *,
    jobs: int | None = None,
    memory_limit: int = MEMORY_LIMIT,
    progress: bool = False,
) -> np.ndarray:
    """`reset_threshold` for many automata at once, as an int32 array with -1 where there is no reset word.

    Up to 20 states the whole batch stays in compiled code, and most of it does up to 30. Other automata are
    searched one by one, and raise the errors of `reset_threshold`.

    Parameters
    ----------
    memory_limit : int
        The most bytes for each search, above 20 states.
    tables, partial, jobs, progress
        As for `is_synchronizing_batch`.

    Returns
    -------
    numpy.ndarray

    Examples
    --------
    >>> from fado_synch import families, reset_threshold_batch
    >>> reset_threshold_batch([families.cerny(4), families.f_series(4)]).tolist()
    [9, -1]
    """
    limit, threads = whole_number("memory_limit", memory_limit, 0), thread_count(jobs)
    count, batches = as_batches(tables, partial)
    thresholds = np.empty(count, np.int32)
    for where, batch in batches:
        thresholds[where] = in_parts(batch, lambda part: _thresholds(part, threads, limit), progress)
    return thresholds


def _thresholds(tables: np.ndarray, threads: int, limit: int) -> np.ndarray:
    count, k, n = tables.shape
    if n == 1 or k == 0:
        return np.full(count, 0 if n == 1 else -1, np.int32)
    found = np.full(count, OPEN, np.int32)

    def in_vectors(block: slice, stop: Stop) -> None:
        vector_search.thresholds_in_vectors(narrow(tables[block]).view(np.int32), found[block])

    def densely(block: slice, stop: Stop) -> None:
        scratch = dense_scratch(k, n, parts=2 if n <= 12 else 4)
        lengths_to_size(narrow(tables[block]), 1, scratch, found[block], stop)

    def in_turn(block: slice, stop: Stop) -> None:
        part, lengths = narrow(tables[block]), found[block]
        if n <= dense_search.MOST_STATES and k <= _MOST_LETTERS and limit >= 2**28:
            quick_thresholds(part, dense_rows(k, n), lengths, stop)
            if len(slow := np.flatnonzero(lengths == SLOW)):
                own = np.empty(len(slow), np.int32)
                lengths_to_size(narrow(part[slow]), 1, dense_scratch(k, n, _ROOM), own, stop)
                lengths[slow] = own
        for index in np.flatnonzero(lengths == OPEN) + block.start:
            if not stop[0]:
                question = Question(tables[index], MISSING not in tables[index])
                word = find_word(question, "shortest", Limits(min(limit, 2**62)))
                found[index] = NONE if word is None else len(word)

    if n <= vector_search.MOST_STATES and shuffles.SUPPORTED:
        for_blocks(in_vectors, count, k * n, threads)
    elif n <= _DENSE_STATES:
        for_blocks(densely, count, k * 2**n // 8 + 1, threads)
    else:
        for_blocks(in_turn, count, 2**_DENSE_STATES, threads)
    return found
