"""Progress bars, on standard error."""

from collections.abc import Callable
from typing import Any

import numpy as np

_STEPS = 100


def bar(**settings: Any) -> Any:
    from tqdm.auto import tqdm  # slow to import, and seldom wanted

    return tqdm(**settings)


def in_parts(tables: np.ndarray, work: Callable[[np.ndarray], np.ndarray], progress: bool) -> np.ndarray:
    """`work(tables)`, an answer for each table. With `progress`, it is done in slices under a bar."""
    if not progress or not len(tables):
        return work(tables)
    size, answers = max(-(-len(tables) // _STEPS), 16), []
    with bar(total=len(tables), unit=" automata") as shown:
        for first in range(0, len(tables), size):
            answers.append(work(tables[first : first + size]))
            shown.update(len(answers[-1]))
    return np.concatenate(answers)
