"""The door for batches of tables."""

from typing import Any

import numpy as np

from ._arguments import check_choice
from ._completion import PARTIAL_RULES, completed_tables
from ._tables import MISSING, checked


def complete_batches(tables: Any, partial: str | None) -> tuple[int, list[tuple[Any, np.ndarray]]]:
    """The number of tables, and the tables as checked, complete batches, each with its index into the whole.

    There are two batches when some tables gain a sink and others need none.
    """
    check_choice("partial", partial, PARTIAL_RULES)
    batch = checked(tables, 3, allow_missing=partial is not None)
    if partial is None:
        return len(batch), [(slice(None), batch)]
    lacking = (batch == MISSING).any(axis=(1, 2))
    return len(batch), [(~lacking, batch[~lacking]), (lacking, completed_tables(batch[lacking], partial))]
