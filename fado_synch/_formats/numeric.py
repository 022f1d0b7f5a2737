"""Tables of bare numbers: the text format of synchrowords, and numpy's .npy."""

import io
import math
import re
import warnings
from collections.abc import Iterator

import numpy as np

from .._core.automaton import Automaton, trusted
from .._core.tables import MISSING
from .limits import MAX_AUTOMATA
from .source import Source, shown

NPY_MAGIC = b"\x93NUMPY"

_NOT_A_TARGET = re.compile(r"[^-0-9 \t]|[0-9]{11}|-(?!1(?![0-9]))|[0-9]-")


def read_synchrowords(source: Source) -> Iterator[Automaton]:
    """Each automaton is `K N`, then the K targets of each of the N states. It ends at a line end."""
    lines = _number_lines(source)
    for start, numbers in lines:
        if len(numbers) < 2 or numbers[:2].min() < 1:
            raise source.error("expected 'K N', the numbers of letters and states, both 1 or more", start)
        k, n = numbers[:2].tolist()
        promise = f"'{k} {n}' calls for {k * n:,} targets"
        if k * n > len(source.text):
            raise source.error(f"{promise}, more than the file can hold", start)
        parts, count = [numbers[2:]], len(numbers) - 2
        while count < k * n and (following := next(lines, None)):
            parts.append(following[1])
            count += len(following[1])
        if count != k * n:
            raise source.error(f"{promise}, but the lines that follow give {count:,}", start)
        if k != n and min(k, n) > 1 and [len(part) for part in parts] == [0] + [n] * k:
            choice = (
                "the targets are read state by state, as synchrowords does, though each line has N of them"
            )
            source.note("layout", choice, start)
        table = np.concatenate(parts).reshape(n, k).T
        yield _numbered(source, table, "the letters come first in 'K N'", start)


def _number_lines(source: Source) -> Iterator[tuple[int, np.ndarray]]:
    for number, line in source.lines():
        line = line.partition("#")[0].replace("\xa0", " ")
        if fault := _NOT_A_TARGET.search(line):
            found = line[line.rfind(" ", 0, fault.start()) + 1 :].partition(" ")[0]
            raise source.error(f"expected a count or a state's number, not {shown(found)}", number)
        yield number, np.fromstring(line, np.int64, sep=" ")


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
