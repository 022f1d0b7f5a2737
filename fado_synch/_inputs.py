"""Whatever a user gives as an automaton is checked and completed here, once. No later step checks again."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, get_args

import numpy as np

from . import _fado
from ._core.arguments import check_choice
from ._core.automaton import Automaton, replaced, trusted, with_all_letters
from ._core.completion import completed, completed_tables
from ._core.gaps import first_gap, gaps
from ._core.libraries import converter
from ._core.tables import MISSING, inspected
from ._core.types import AutomatonLike, BatchLike, FadoAutomaton, Partial

_PARTIAL = (None, *get_args(Partial))


def checked_automaton(
    given: AutomatonLike, partial: Partial | None, all_letters_for: str | None = None
) -> tuple[Automaton, bool]:
    """Any accepted form of automaton as a checked, named `Automaton`, and whether that is complete.

    It is complete unless `partial` is "careful". A reduced alphabet is refused for the job `all_letters_for`.
    """
    check_choice("partial", partial, _PARTIAL)
    automaton, complete = _converted(given, partial is not None)
    if not complete and partial != "careful":
        if partial is None:
            raise _incomplete(automaton)
        automaton, complete = completed(automaton, partial), True
    if all_letters_for:
        with_all_letters(automaton, all_letters_for)
    return automaton, complete


def as_automaton(
    given: AutomatonLike, partial: Partial | None, all_letters_for: str | None = None
) -> Automaton:
    """The `Automaton` of `checked_automaton`."""
    return checked_automaton(given, partial, all_letters_for)[0]


def as_complete_automaton(given: AutomatonLike, partial: Partial | None, job: str) -> Automaton:
    """`as_automaton`, for a job on pairs of states."""
    automaton, complete = checked_automaton(given, partial)
    if not complete:
        raise not_careful(job, automaton)
    return automaton


def as_batches(tables: BatchLike, partial: Partial | None) -> tuple[int, list[tuple[Any, np.ndarray]]]:
    """The number of tables, and the tables as checked batches, each with its index into the whole.

    The first batch has those that came complete. Any others are a second, completed unless "careful".
    """
    check_choice("partial", partial, _PARTIAL)
    if isinstance(tables, list | tuple) and any(map(is_automaton, _one_of_each_class(tables))):
        tables = _stacked(tables, partial)
    try:
        batch, complete = inspected(tables, 3, partial is not None)
    except TypeError as error:
        if is_automaton(tables):
            raise TypeError("expected a list of automata, not one automaton; put it in a list") from None
        raise _with_advice(error, tables) from None
    if complete or partial is None:
        return len(batch), [(slice(None), batch)]
    lacking = (batch == MISSING).any(axis=(1, 2))
    second = batch[lacking] if partial == "careful" else completed_tables(batch[lacking], partial)
    return len(batch), [(~lacking, batch[~lacking]), (lacking, second)]


def not_careful(job: str, automaton: Automaton | None = None) -> Exception:
    """The error for a job on pairs of states that is given a partial automaton, or a batch, as "careful"."""
    gap = "a transition is missing" if automaton is None else first_gap(automaton)
    return _fado.IncompleteAutomaton(
        f'{gap}, and {job} has no meaning under partial="careful", where pairs of states do not decide; '
        'is_synchronizing decides with method="auto", or else pass partial="sink" or partial="loop"'
    )


def from_fado(dfa: FadoAutomaton, partial: Partial | None = None) -> Automaton:
    """A FAdo automaton as an `Automaton`, in O(kn) time.

    States keep their order and letters are sorted. Initial and final states are left out. Raises
    `NotDeterministic` if a state has two targets on one letter, or an epsilon move.

    Parameters
    ----------
    dfa
        A DFA or SemiDFA, or a deterministic NFA or transducer. A transducer's outputs are kept.
    partial
        "careful" keeps missing transitions as -1, "sink" sends them to a new state, and "loop" makes them
        loops. With None, a missing transition raises `IncompleteAutomaton`.

    Returns
    -------
    Automaton

    Examples
    --------
    >>> import fado_synch
    >>> from FAdo import fio
    >>> fado_synch.from_fado(fio.readOneFromString("@DFA 1\\n0 a 1\\n1 a 1\\n")).table.tolist()
    [[1, 1]]
    """
    if not hasattr(dfa, "delta"):
        raise TypeError(f"expected a FAdo DFA, SemiDFA, NFA or transducer, not {type(dfa).__name__}")
    return as_automaton(dfa, partial)


def to_fado(automaton: AutomatonLike, *, text: bool = False) -> Any:
    """An automaton as a FAdo DFA, in O(kn) time.

    The first state is initial and none is final. Missing transitions stay missing, and outputs are left out.

    Parameters
    ----------
    automaton
        An `Automaton`, a table, or an automaton of another library.
    text
        Whether to turn letters into strings that sort in the table's order. FAdo assumes that letters are
        strings, and a table's are numbers.

    Returns
    -------
    FAdo.fa.DFA

    Examples
    --------
    >>> import fado_synch
    >>> dfa = fado_synch.to_fado([[1, 2, 0], [0, 1, 0]], text=True)
    >>> sorted(dfa.Sigma), dfa.isSynchronizing()
    (['0', '1'], True)
    """
    table, states, letters = as_automaton(automaton, "careful", "to_fado")
    return _fado.write_fado_object(trusted(table, states, _as_text(letters) if text else letters))


def _as_text(letters: Sequence[Any]) -> Sequence[str]:
    """Strings stay. Numbers get leading zeros, and where that fails to sort them, their positions too."""
    if all(isinstance(letter, str) for letter in letters):
        return letters
    names = [str(letter) for letter in letters]
    if all(map(str.isdecimal, names)):
        digits = max(map(len, names))
        names = [name.zfill(digits) for name in names]
    if all(earlier < later for earlier, later in pairwise(names)):
        return names
    return [f"{place:0{len(str(len(names)))}}x{name}" for place, name in enumerate(names)]


def _converted(given: Any, allow_missing: bool) -> tuple[Automaton, bool]:
    """The `Automaton`, and whether it is complete. The names of a bare table are its indices."""
    if hasattr(given, "delta"):  # only a FAdo object needs FAdo, which is slow to import
        return _fado.read_fado_object(given)
    if isinstance(given, Automaton):  # its array may have been written to
        table, complete = inspected(given.table, 2, True)
        if table is given.table and table.shape == (len(given.letters), len(given.states)):
            return given, complete
        return replaced(given, table=Automaton(*given).table), complete
    if not isinstance(given, np.ndarray) and (convert := converter(given)):
        automaton = convert(given)
        return automaton, MISSING not in automaton.table
    try:
        table, complete = inspected(given, 2, allow_missing)
    except TypeError as error:
        raise _with_advice(error, given) from None
    return trusted(table, range(table.shape[1]), range(table.shape[0])), complete


def _incomplete(automaton: Automaton, place: str = "") -> Exception:
    return _fado.IncompleteAutomaton(
        f"{place}{gaps(automaton)} If that is not what you meant, the input was misread or has a mistake. "
        'Otherwise pass partial="careful" to use only words that are defined at every state, '
        'partial="sink" to add a sink state, or partial="loop" to stay put'
    )


def is_automaton(given: Any) -> bool:
    """Whether it is an object of ours or of another library, and not a bare table."""
    return hasattr(given, "delta") or isinstance(given, Automaton) or converter(given) is not None


def _one_of_each_class(items: Sequence[Any]) -> Iterable[Any]:
    """But every DataFrame, since only some may have labels."""
    chosen = dict(zip(map(type, items), items)).values()
    return items if any(hasattr(item, "axes") for item in chosen) else chosen


def _stacked(automata: Sequence[Any], partial: Partial | None) -> np.ndarray:
    """The tables of automata of one shape."""
    tables: list[np.ndarray] = []
    for index, given in enumerate(automata):
        automaton, complete = checked_automaton(given, "careful", f"tables[{index}], in a batch,")
        tables.append(automaton.table)
        if not complete and partial is None:
            raise _incomplete(automaton, f"in tables[{index}], ")
        if tables[-1].shape != tables[0].shape:
            raise ValueError(
                f"a batch needs automata of one shape (letters, states), but tables[0] has {tables[0].shape} "
                f"and tables[{index}] has {tables[-1].shape}; call the function for one automaton on each"
            )
    return np.stack(tables)


def _with_advice(error: TypeError, given: Any) -> TypeError:
    """The error for what is no table, with the call that its owner probably needs."""
    if isinstance(given, str | bytes | os.PathLike) or hasattr(given, "readline"):
        advice = "fado_synch.read(path) gives the list of the automata in a file"
    elif isinstance(given, Mapping) or _holds_triples(given):
        advice = "Automaton.from_transitions(...) takes a dict, or triples (state, letter, target)"
    elif isinstance(given, list | tuple) and given and is_automaton(given[0]):
        return TypeError(
            f"expected one automaton, not a {type(given).__name__} of {len(given)}; pass one of them, "
            "such as read(path)[0], or call a batch function such as is_synchronizing_batch"
        )
    elif isinstance(given, Iterator):
        advice = "list(...) collects what an iterator yields"
    else:
        return error
    return TypeError(f"{error}; {advice}")


def _holds_triples(given: Any) -> bool:
    return isinstance(given, list | tuple | set) and all(
        isinstance(item, list | tuple) and len(item) == 3 and any(isinstance(name, str) for name in item)
        for item in given
    )


def one_or_several(given: Any) -> tuple[Sequence[Any], bool]:
    """The automata that a user has given, not yet checked, and whether that was one alone."""
    if not isinstance(given, Iterable) or is_automaton(given):
        return [given], True
    if isinstance(given, str | bytes | Mapping):
        raise TypeError(f"expected one automaton or several, not {type(given).__name__}")
    items: Any = np.asanyarray(given) if hasattr(given, "__array__") else list(given)
    if not len(items) or is_automaton(items[0]):
        return items, False
    holds_tables = isinstance(items[0], Iterable) and isinstance(next(iter(items[0]), None), Iterable)
    return (items, False) if holds_tables else ([items], True)


def as_automata(given: Any, letter_names: Callable[[int], Sequence[str]]) -> list[Automaton]:
    """One automaton or several, complete or not, for `write`. It names the letters of bare tables."""
    automata = []
    for each in one_or_several(given)[0]:
        table, states, _ = automaton = as_automaton(each, "careful", "write")
        automata.append(automaton if is_automaton(each) else trusted(table, states, letter_names(len(table))))
    if not automata:
        raise ValueError("there are no automata to write")
    return automata
