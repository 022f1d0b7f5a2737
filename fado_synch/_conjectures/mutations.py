"""Small random changes to tables, within a class, and a hash that tells the results apart."""

import numpy as np

from .._core.completion import completed_tables
from .._core.tables import MISSING, narrow
from .._engine.peel import count_preimages
from .._models.maps import GOLDEN, mixed
from .._models.membership import CLASS_CODES, EULERIAN, ClassScratch, class_scratch, is_member, is_sink
from .._runtime.jit import inlined, lean
from .._runtime.machine import signed
from .colour_refinement import ColourScratch, colour_scratch, refine
from .problem import Problem

_MOST_ATTEMPTS = 100  # to stay in the class; after so many, the table is left as it is
_SWAP, _SWAP_IN_ALL, _SWAP_ACROSS, _EXCHANGE_LETTERS, _REDIRECT, _COMPOSE = range(6)
_KINDS = 8  # the other two move a state, which helps most
_ANY, _PARTIAL = -1, -1  # in place of a defect, and of the code of a class
_HALF = np.uint64(32)


class Mutator:
    """Holds the scratch arrays and the random stream for int32 batches of one size and class."""

    def __init__(self, problem: Problem, rng: np.random.Generator) -> None:
        self._partial = problem.partial is not None
        n, k = problem.n + self._partial, problem.k
        self._code = _PARTIAL if self._partial else CLASS_CODES[problem.model]
        self._stream = rng.integers(2**64, size=1, dtype=np.uint64)
        self._defects = np.array([_ANY if each is None else each for each in problem.defects], np.int64)
        self._classes, self._rows = class_scratch(n), np.empty((2, n), np.uint32)
        self._colours, self._refining = np.empty(n + k, np.uint64), colour_scratch(n, k)

    def mutated(self, parents: np.ndarray) -> np.ndarray:
        """No child is further from the defects than its parent."""
        parents = self._complete(parents)
        children = np.empty_like(parents)
        scratch = self._defects, self._stream, self._rows, self._classes
        _mutate_all(narrow(parents), children.view(np.uint32), narrow(children), self._code, *scratch)
        if self._partial:
            children[children == children.shape[2] - 1] = MISSING
            return children[:, :, :-1].copy()
        return children

    def hashes(self, tables: np.ndarray) -> list[int]:
        """Equal, but for chance, only for tables that differ in names alone; and for most of those."""
        hashes = np.empty(len(tables), np.uint64)
        _hash_all(narrow(self._complete(tables)), self._colours, self._refining, hashes)
        return hashes.tolist()

    def _complete(self, tables: np.ndarray) -> np.ndarray:
        """The missing transitions of partial tables lead to one more state, which every letter fixes."""
        return completed_tables(tables, "sink") if self._partial else tables


@lean
def _hash_all(tables: np.ndarray, colours: np.ndarray, scratch: ColourScratch, hashes: np.ndarray) -> None:
    count, k, n = tables.shape
    for index in range(count):
        for item in range(n + k):
            colours[item] = 0
        if not refine(tables[index], colours, scratch)[0]:
            for item in range(n + k):
                colours[item] = mixed(np.uint64(item + 1))
        hashes[index] = 0
        for letter in range(k):
            for state in range(n):
                ends = mixed(colours[state] + GOLDEN * colours[tables[index, letter, state]])
                hashes[index] += mixed(ends + colours[n + letter])


@lean
def _mutate_all(
    parents: np.ndarray,
    children: np.ndarray,
    read_only: np.ndarray,
    code: int,
    defects: np.ndarray,
    stream: np.ndarray,
    rows: np.ndarray,
    scratch: ClassScratch,
) -> None:
    """`read_only` is a view of `children`, of the type that `is_member` is compiled for."""
    count, k, n = parents.shape
    for index in range(count):
        distance = _distance(parents[index], defects, rows[0])
        for attempt in range(_MOST_ATTEMPTS + 1):
            for letter in range(k):
                for state in range(n):
                    children[index, letter, state] = parents[index, letter, state]
            if attempt == _MOST_ATTEMPTS:
                break
            if distance and _below(4, stream):
                _change_defect(children[index], defects, code == EULERIAN, stream, rows[0])
            else:
                _mutate(children[index], stream, rows)
            changed = False
            for letter in range(k):
                for state in range(n):
                    changed |= children[index, letter, state] != parents[index, letter, state]
            if not changed or _distance(read_only[index], defects, rows[0]) > distance:
                continue
            mutant = read_only[index]
            if is_sink(mutant, n - 1) if code == _PARTIAL else is_member(mutant, code, scratch):
                break


@inlined
def _distance(table: np.ndarray, defects: np.ndarray, entering: np.ndarray) -> int:
    distance = 0
    for letter in range(len(defects)):
        if defects[letter] != _ANY:
            distance += abs(_defect(table[letter], entering) - defects[letter])
    return distance


@inlined
def _defect(f: np.ndarray, entering: np.ndarray) -> int:
    """Also counts the transitions that enter each state."""
    count_preimages(f, entering)
    defect = 0
    for count in entering:
        defect += count == 0
    return defect


@inlined
def _change_defect(
    table: np.ndarray, defects: np.ndarray, balanced: bool, stream: np.ndarray, entering: np.ndarray
) -> None:
    """Redirect a transition towards its letter's defect, and if `balanced`, another letter's back."""
    k, n = table.shape
    letter, p, q = _below(k, stream), _below(n, stream), _below(n, stream)
    f, g = table[letter], table[(letter + 1 + _below(k - 1, stream)) % k]
    lower = _defect(f, entering) > defects[letter]
    for _ in range(n):
        p = p if (entering[f[p]] > 1) == lower else (p + 1) % n
        q = q if (entering[q] == 0) == lower else (q + 1) % n
    for state in range(n if balanced else 0):
        if g[state] == q:
            g[state] = f[p]
            break
    f[p] = q


@inlined
def _mutate(table: np.ndarray, stream: np.ndarray, rows: np.ndarray) -> None:
    k, n = table.shape
    kind, p, q = _below(_KINDS, stream), _below(n, stream), _below(n, stream)
    letter = _below(k, stream)
    f, g = table[letter], table[(letter + 1 + _below(k - 1, stream)) % k]
    if kind == _SWAP:
        f[p], f[q] = f[q], f[p]
    elif kind == _SWAP_IN_ALL:
        for letter in range(k):
            table[letter, p], table[letter, q] = table[letter, q], table[letter, p]
    elif kind == _SWAP_ACROSS:
        f[p], g[q] = g[q], f[p]
    elif kind == _EXCHANGE_LETTERS:
        f[p], g[p] = g[p], f[p]
    elif kind == _REDIRECT:
        f[p] = q
    elif kind == _COMPOSE:
        _compose(f, g, _below(2, stream), _below(2, stream), rows)
    else:
        for letter in range(k):
            _move_state(table[letter], q, p if _below(2, stream) else q)


@inlined
def _compose(f: np.ndarray, g: np.ndarray, inverse: int, first: int, rows: np.ndarray) -> None:
    """Let g, or its inverse as far as it has one, act before or after f. Known slow series differ so."""
    old, other = rows[0], rows[1]
    for state in range(len(f)):
        old[state], other[state] = f[state], state if inverse else signed(g[state])
    for state in range(len(f) if inverse else 0):
        other[g[state]] = state
    for state in range(len(f)):
        f[state] = old[other[state]] if first else other[old[state]]


@inlined
def _move_state(f: np.ndarray, moved: int, after: int) -> None:
    """Let the paths through a state skip it, and put it in after another, or after itself as a loop."""
    onward = signed(f[moved])
    for state in range(len(f)):
        if f[state] == moved:
            f[state] = state if onward == moved else onward
    f[moved] = f[after]
    f[after] = moved


@inlined
def _below(bound: int, stream: np.ndarray) -> int:
    """A random number from 0 to bound − 1, or 0."""
    stream[0] += GOLDEN
    return signed((mixed(mixed(stream[0])) >> _HALF) * np.uint64(bound) >> _HALF)
