"""Turns what a user calls a table into an array that a kernel can trust."""

import reprlib
from collections.abc import Sequence
from typing import Any, Protocol, TypeAlias

import numpy as np

from .arguments import MAX_STATES


class _HasArray(Protocol):
    def __array__(self) -> Any: ...


TableLike: TypeAlias = np.ndarray | _HasArray | Sequence[Sequence[int] | np.ndarray]

MISSING = -1  # the target of a transition that a partial automaton lacks

_SHAPES = {2: "a table has shape (letters, states)", 3: "a batch has shape (count, letters, states)"}
_UNSIGNED = {np.dtype(np.int32): np.uint32, np.dtype(np.int64): np.uint64}


def inspected(given: Any, ndim: int, allow_missing: bool) -> tuple[np.ndarray, bool]:
    """A checked table (ndim 2) or batch (ndim 3), and whether no transition is missing.

    That is a C-ordered int32 or int64 array with every target in range. One that is so already is not copied.
    """
    array = _integer_array(given, ndim)
    n = array.shape[-1]
    if n == 0:
        raise ValueError(f"an automaton needs at least one state, but the shape is {array.shape}")
    if n > MAX_STATES:
        raise ValueError(f"{n:,} states are too many: the limit is {MAX_STATES:,}")
    complete = not array.size or _all_are_states(array, n)
    if not complete and not (allow_missing and int(array.min()) == MISSING and int(array.max()) < n):
        wrong = (array >= n) | (array < (MISSING if allow_missing else 0))
        place = np.unravel_index(wrong.argmax(), array.shape)
        hint = '; for a missing transition, pass partial="careful", partial="sink" or partial="loop"'
        advice = hint if array[place] == MISSING else ""
        raise ValueError(f"{_entry(place, ndim)} is {array[place]}, but the states are 0 to {n - 1}{advice}")
    if array.dtype in _UNSIGNED and array.flags.c_contiguous and array.flags.aligned:
        return array, complete
    return array.astype(np.int32, order="C"), complete


def unsigned(table: np.ndarray) -> np.ndarray:
    """A checked, complete table as a read-only unsigned view of its own width."""
    view = table.view(_UNSIGNED.get(table.dtype, table.dtype))
    view.flags.writeable = False
    return view


def narrow(table: np.ndarray) -> np.ndarray:
    """A checked table as most kernels take it: read-only uint32, so that each compiles once.

    A missing transition becomes 2³² − 1, which only the searches over sets of states expect.
    """
    return unsigned(table if table.itemsize == 4 else table.astype(np.uint32))


def _all_are_states(array: np.ndarray, n: int) -> bool:
    if array.dtype in _UNSIGNED:
        # Read as unsigned, a negative target is huge: one pass checks both ends.
        entries = array.view(_UNSIGNED[array.dtype])
        return (entries.item(entries.argmax()) if entries.size <= 1024 else int(entries.max())) < n  # quicker
    return int(array.min()) >= 0 and int(array.max()) < n


def _integer_array(given: Any, ndim: int) -> np.ndarray:
    if isinstance(given, np.ndarray):
        if type(given) is not np.ndarray and np.ma.is_masked(given):
            place = np.argwhere(np.ma.getmaskarray(given))[0]
            raise ValueError(f"{_entry(place, ndim)} is masked; write {MISSING} for a missing transition")
    elif not _is_row(given) and not hasattr(given, "__array__"):
        raise TypeError(f"expected an array or nested list of integers, not {type(given).__name__}")
    try:
        array = np.asarray(given)
    except ValueError:
        _check_entries(given, ndim)
        raise
    if array.dtype != object and array.ndim != ndim:
        raise ValueError(f"{_SHAPES[ndim]}, not {array.shape}")
    if array.dtype.kind in "iu":
        return array
    if array.size == 0 and array.ndim == ndim:
        return array.astype(np.int32)
    if array.dtype.kind == "f" and isinstance(given, np.ndarray):
        place = np.unravel_index((array != np.floor(array)).argmax(), array.shape)
        raise TypeError(f"{_entry(place, ndim)} is {array[place]} ({array.dtype}), not an integer")
    _check_entries(given if _is_row(given) else array, ndim)
    return np.array(array.tolist(), np.int64)


def _check_entries(given: Any, ndim: int) -> None:
    """Name the first ragged row or non-integer entry of a nested list."""
    lengths: dict[int, int] = {}

    def visit(item: Any, place: tuple[int, ...]) -> None:
        if len(place) == ndim:
            if isinstance(item, bool | np.timedelta64) or not isinstance(item, int | np.integer):
                raise TypeError(f"{_entry(place, ndim)} is {reprlib.repr(item)}, not an integer")
            if abs(int(item)) > MAX_STATES:
                raise ValueError(f"{_entry(place, ndim)} is {item}, which is out of range")
            return
        if not _is_row(item):
            raise TypeError(f"{_entry(place, ndim)} is {reprlib.repr(item)}, not a row: {_SHAPES[ndim]}")
        expected = lengths.setdefault(len(place), len(item))
        if len(item) != expected:
            raise ValueError(f"ragged rows: {_entry(place, ndim)} has length {len(item)}, not {expected}")
        for index, inner in enumerate(item):
            visit(inner, (*place, index))

    visit(given, ())


def _is_row(item: Any) -> bool:
    if isinstance(item, np.ndarray):
        return item.ndim > 0
    return isinstance(item, Sequence) and not isinstance(item, str | bytes)


def _entry(place: Any, ndim: int) -> str:
    name = "table" if ndim == 2 else "tables"
    return f"{name}[{', '.join(str(index) for index in place)}]" if len(place) else name
