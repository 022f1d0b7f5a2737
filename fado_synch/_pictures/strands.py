"""The picture: a row for each state, a column for each letter, and a strand from each state."""

import io
import math
import warnings
from collections.abc import Sequence
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from .._cli.messages import printable
from .._core.automaton import Automaton

_STRAND, _MERGE, _FAINT = "#2a6fb0", "#d9531e", "#8a8a8a"
_LONGEST_NAME = 48  # characters
_MOST_PIXELS = 3e7
# Names are text: never mathematics, and in SVG not outlines. The salt makes an SVG the same each time.
_SETTINGS = {"text.parse_math": False, "svg.fonttype": "none", "svg.hashsalt": "reset", "font.size": 9}


def picture(automaton: Automaton, word: Sequence[Any], title: str, picture_type: str) -> bytes:
    """The file's bytes, for a complete automaton and a word of its letters."""
    n = len(automaton.states)
    rows = dict(zip(automaton.letters, automaton.table))
    # loads[step, state] is the number of states that the first `step` letters take there.
    loads = np.ones((len(word) + 1, n), np.int64)
    for step, letter in enumerate(word):
        loads[step + 1] = np.bincount(rows[letter], loads[step], n)

    # In inches. A tall picture gets wider columns, so that its strands are not all upright.
    height = max(1.2, n * (0.36 if n <= 12 else 0.18))
    columns = len(word) + 1
    width = max(4.0, columns * (0.5 if len(word) <= 16 else 0.28), min(1.5 * height, 2.0 * columns))
    buffer = io.BytesIO()
    with matplotlib.style.context(["default", _SETTINGS]), warnings.catch_warnings(record=True) as caught:
        figure = Figure((width, height))
        axes = figure.add_axes((0, 0, 1, 1))
        _draw_strands(axes, loads, [rows[letter] for letter in word])
        _draw_frame(axes, loads, automaton.states, word, title)
        dpi = min(150, math.sqrt(_MOST_PIXELS / (width * height)))
        figure.savefig(buffer, format=picture_type, dpi=dpi, bbox_inches="tight", pad_inches=0.15)
    if picture_type != "svg" and any("Glyph" in str(each.message) for each in caught):
        warnings.warn("the font lacks some characters of the names; an SVG keeps them", stacklevel=1)
    return buffer.getvalue()


def _draw_strands(axes: Axes, loads: np.ndarray, moves: list[np.ndarray]) -> None:
    """A strand thickens with the states that it carries. Those that merge stand out."""
    thickness = 0.9 + 3.1 * np.sqrt((loads - 1).clip(0) / loads.shape[1])
    along = np.linspace(0, 1, 13)
    bend = along**2 * (3 - 2 * along)
    curves, widths, colours = [], [], []
    is_merge = np.zeros(loads.shape, bool)
    for step, targets in enumerate(moves):
        occupied = np.flatnonzero(loads[step])
        is_merge[step + 1] = np.bincount(targets[occupied], minlength=len(targets)) > 1
        for state in occupied:
            curves.append(np.column_stack([step + along, state + (targets[state] - state) * bend]))
            widths.append(thickness[step, state])
            colours.append(_MERGE if is_merge[step + 1, targets[state]] else _STRAND)
    axes.add_collection(LineCollection(curves, linewidths=widths, colors=colours, alpha=0.8, zorder=2))
    for places, colour, marker in ((~is_merge & (loads > 0), _STRAND, "o"), (is_merge, _MERGE, "D")):
        steps, states = np.nonzero(places)
        axes.scatter(steps, states, (thickness[places] + 3) ** 2, colour, marker=marker, lw=0, zorder=3)


def _draw_frame(
    axes: Axes, loads: np.ndarray, states: Sequence[Any], word: Sequence[Any], title: str
) -> None:
    steps = np.arange(len(loads))
    axes.set(xlim=(-0.4, len(word) + 0.4), ylim=(len(states) - 0.5, -0.5), ylabel="state")
    axes.set_yticks(range(len(states)), [_label(state) for state in states])
    axes.set_xticks(steps, [str(count) for count in np.count_nonzero(loads, axis=1)], color=_FAINT)
    axes.set_xlabel("states left (a diamond marks a merge)", color=_FAINT, loc="left")
    axes.grid(axis="y", color="#e8e8e8", linewidth=0.6)
    axes.set_axisbelow(True)

    labels = [_label(letter) for letter in word]
    is_long = max(map(len, labels), default=0) > 2
    style: dict[str, Any] = {"rotation": 45, "ha": "left", "rotation_mode": "anchor"} if is_long else {}
    top = axes.secondary_xaxis("top")
    top.set_xticks(steps[:-1] + 0.5, labels, fontsize=10, **style)
    top.set_xlabel(title, loc="left", fontsize=11, fontweight="bold", labelpad=10)
    for each in (axes, top):
        each.tick_params(length=0)
        each.spines[:].set_visible(False)


def _label(name: Any) -> str:
    text = printable(str(name))
    half = _LONGEST_NAME // 2
    return text if len(text) <= _LONGEST_NAME else f"{text[:half]}…{text[1 - half :]}"
