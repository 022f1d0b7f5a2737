"""Pictures. matplotlib is loaded only when something is drawn."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from .._core.automaton import Automaton
from .._core.types import AutomatonLike, Partial
from .._inputs import as_automaton

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MAX_DRAWN_STATES = 200
MAX_DRAWN_LETTERS = 500


def draw_word(
    automaton: AutomatonLike,
    word: Iterable[Any] | None = None,
    ax: Axes | None = None,
    *,
    partial: Partial | None = None,
    subset: Iterable[Any] | None = None,
    title: str | None = None,
    **search: Any,
) -> Axes:
    """Draw how a word moves and merges the states.

    A picture holds up to 200 states and 500 letters. With `partial="careful"`, a cross marks an undefined
    step. Raises `ValueError` past those sizes, or if there is no reset word to draw.

    Parameters
    ----------
    word : sequence of letters, optional
        Any word. By default it is the one that `synchronizing_word` finds.
    ax : matplotlib Axes, optional
        Where to draw. By default, in a new pyplot figure.
    title : str, optional
        By default the title says what the word does. An empty one leaves that to a caption.
    **search
        Further keywords for `synchronizing_word`, such as `method` or `target`.
    automaton, partial, subset
        As for `synchronizing_word`.

    Returns
    -------
    matplotlib.axes.Axes
        Your own matplotlib settings apply when you save it. For the TrueType fonts that publishers ask of a
        PDF, set ``rcParams["pdf.fonttype"] = 42``.

    Examples
    --------
    >>> from fado_synch import draw_word, families
    >>> draw_word(families.cerny(4), title="The Černý automaton").figure.savefig("cerny.svg")
    """
    from .._words.find import synchronizing_word
    from .._words.names import as_indices, as_states
    from .strands import draw, new_axes

    checked = as_automaton(automaton, partial)
    check_states(checked, spare=partial == "sink")
    start = np.arange(len(checked.states))
    if subset is not None:
        start = as_states("subset", subset, checked.states)
        subset = [checked.states[state] for state in start.tolist()]
    if word is None:
        word = synchronizing_word(checked, partial=partial, subset=subset, **search)
        if word is None:
            raise ValueError("there is no reset word to draw; any other word can be given")
    elif search:
        raise TypeError(f"{next(iter(search))}= serves to find a word, but one is given")
    indices = as_indices(word, checked.letters)
    check_length(len(indices))
    ax = new_axes(len(checked.states), len(indices)) if ax is None else ax
    draw(ax, checked, start, indices, title)
    return ax


def check_states(automaton: Automaton, spare: int = 0) -> None:
    if len(automaton.states) > MAX_DRAWN_STATES + spare:
        raise ValueError(f"{len(automaton.states):,} states, but a picture holds {MAX_DRAWN_STATES} at most")


def check_length(length: int, advice: str = "") -> None:
    if length > MAX_DRAWN_LETTERS:
        limit = f"a picture holds {MAX_DRAWN_LETTERS} at most"
        raise ValueError(f"the word has {length:,} letters, but {limit}{advice}")
