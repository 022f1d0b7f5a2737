"""Tables of bare numbers: the text format of synchrowords, and numpy's .npy."""

import bisect
import io
import math
import re
import warnings
from collections.abc import Iterator

import numpy as np

from .._core.automaton import Automaton, trusted
from .._core.errors import FormatError
from .._core.tables import MISSING
from .limits import MAX_AUTOMATA
from .source import Source, shown

NPY_MAGIC = b"\x93NUMPY"

_NOT_A_TARGET = re.compile(r"[^-0-9 \t]|[0-9]{11}|-(?!1(?![0-9]))|[0-9]-")


class Numbers:
    """All the numbers of a text, whatever its line breaks. -1 is the only negative one."""

    def __init__(self, source: Source) -> None:
        self.lines: list[int] = []
        self.starts = [0]  # the index of each line's first number, and then their count
        parts = [np.empty(0, np.int64)]
        for number, line in source.lines():
            line = line.partition("#")[0].replace("\xa0", " ")
            if fault := _NOT_A_TARGET.search(line):
                found = line[line.rfind(" ", 0, fault.start()) + 1 :].partition(" ")[0]
                raise source.error(f"expected a count or a state's number, not {shown(found)}", number)
            parts.append(np.fromstring(line, np.int64, sep=" "))
            self.lines.append(number)
            self.starts.append(self.starts[-1] + len(parts[-1]))
        self.values = np.concatenate(parts)

    def row(self, index: int) -> int:
        """Which of the lines with numbers holds the one at this index."""
        return bisect.bisect_right(self.starts, index) - 1

    def line(self, index: int) -> int:
        return self.lines[self.row(index)]


def read_synchrowords(source: Source) -> Iterator[Automaton]:
    """Each automaton is `K N`, then the K targets of each of the N states."""
    numbers = Numbers(source)
    values, starts, start = numbers.values, numbers.starts, 0
    miscount = None  # where the lines were first out of step with the numbers: the likely cause of a fault
    while start < len(values):
        row, line = numbers.row(start), numbers.line(start)
        k, n = [*values[start : start + 2].tolist(), 0][:2]
        if min(k, n) < 1:
            raise miscount or source.error(
                "expected 'K N', the numbers of letters and states, both 1 or more", line
            )
        promise, end = f"'{k} {n}' calls for {k * n:,} targets", start + 2 + k * n
        if k * n > len(source.text):
            raise miscount or source.error(f"{promise}, more than the file can hold", line)
        last = numbers.row(min(end, len(values)) - 1)
        count = starts[last + 1] - start - 2
        if count != k * n and not miscount and (end > len(values) or starts[row + 1] == start + 2):
            miscount = source.error(f"{promise}, but the lines that follow give {count:,}", line)
        if miscount and end > len(values):
            raise miscount
        if (
            k != n
            and min(k, n) > 1
            and last - row == k
            and starts[row + 1 : last + 2] == [*range(start + 2, end + 1, n)]
        ):
            choice = (
                "the targets are read state by state, as synchrowords does, though each line has N of them"
            )
            source.note("layout", choice, line)
        try:
            yield _numbered(
                source, values[start + 2 : end].reshape(n, k).T, "the letters come first in 'K N'", line
            )
        except FormatError as fault:
            raise miscount or fault from None
        start = end


def read_npy(source: Source, data: bytes) -> Iterator[Automaton]:
    """Arrays of shape (letters, states) or (count, letters, states), one or several in a row."""
    stream = io.BytesIO(data)
    while stream.tell() < len(data):
        shape, is_fortran, dtype = _npy_header(source, stream)
        if dtype.kind not in "iu":
            content = "pickled objects, which are never loaded" if dtype.hasobject else shown(str(dtype))
            raise source.error(f"a table holds integers, but the array holds {content}")
        if len(shape) not in (2, 3) or min(shape) < 1:
            wanted = "(letters, states) or (count, letters, states), none of them 0"
            raise source.error(f"the shape must be {wanted}, not {shown(str(shape))}")
        size = math.prod(shape)
        if size * dtype.itemsize > len(data) - stream.tell():
            raise source.error(f"the header claims the shape {shown(str(shape))}, more than the file holds")
        source.spend("automata in arrays", math.prod(shape[:-2]), MAX_AUTOMATA)
        array = np.frombuffer(data, dtype, size, stream.tell()).reshape(
            shape, order="F" if is_fortran else "C"
        )
        stream.seek(array.nbytes, io.SEEK_CUR)
        for table in array if array.ndim == 3 else [array]:
            yield _numbered(source, table, "the shape is (letters, states)")


def _npy_header(source: Source, stream: io.BytesIO) -> tuple[tuple[int, ...], bool, np.dtype]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            major, _ = np.lib.format.read_magic(stream)
            read = np.lib.format.read_array_header_1_0 if major == 1 else np.lib.format.read_array_header_2_0
            shape, is_fortran, dtype = read(stream)
            str(shape)  # an absurd size cannot even be printed
    except Exception:  # numpy evaluates the header as a Python literal, which can fail in many ways
        raise source.error("not a .npy file, or one with a broken header") from None
    return tuple(map(int, shape)), is_fortran, dtype


def _numbered(source: Source, table: np.ndarray, order: str, line: int | None = None) -> Automaton:
    k, n = table.shape
    low, high = int(table.min()), int(table.max())
    if low < MISSING or high >= n:
        letter, state = np.unravel_index(table.argmax() if high >= n else table.argmin(), table.shape)
        advice = f" ({order})" if n <= high < k else ""
        raise source.error(
            f"state {state} goes to {table[letter, state]} on letter {letter}, "
            f"but the states are 0 to {n - 1}{advice}",
            line,
        )
    return trusted(table.astype(np.int32, order="C"), range(n), range(k))
