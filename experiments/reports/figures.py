"""The figures. Each function takes the data and gives one; none touches pyplot's global state."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from ..study.cells import MODELS
from ..study.results import Row
from .comparisons import crossover
from .data import Data
from .fit import FIT_LEVEL, all_fits, headline_fits, series

_BLUE, _ORANGE, _GREY = "#0072B2", "#D55E00", "#666666"  # told apart by colour-blind readers too
_COLOURS = dict(zip(MODELS, (_BLUE, _ORANGE)))
_OURS: dict[str, Any] = {"marker": "o", "markersize": 4, "capsize": 2}
_PAPER: dict[str, Any] = {"marker": "s", "markerfacecolor": "none", "linestyle": ":", "linewidth": 1}
_PAPER_CROSSOVER_RUNS = 2_650_000
_STATES = "number of states $n$"
_SECONDS = "seconds an automaton"


def f_n(data: Data) -> Figure:
    figure, axes = _canvas(_STATES, r"$f_n = n \cdot P(\mathrm{the\ linear\ part\ fails})$", xscale="log")
    for model, colour in _COLOURS.items():
        _points(axes, data.rows("f_n", model=model, k=2), "f_n", "clopper_pearson", color=colour, label=model)
        theirs = data.rows("paper", item="f_n", series=model)
        margins = [float(row["margin"] or 0) for row in theirs]
        sizes, values = _columns(theirs, "n", "value")
        axes.errorbar(sizes, values, margins, color=colour, alpha=0.6, label=f"{model}, the paper", **_PAPER)
    axes.set_ylim(0, min(axes.get_ylim()[1], 10))  # the intervals of a quick run would flatten the rest
    return _finish(figure, axes, f"Failures of the linear part, $k = 2$, with {data.level('f_n')} intervals")


def c_n(data: Data) -> Figure:
    figure, axes = _canvas(_STATES, r"$P(\mathrm{not\ synchronizing})$", xscale="log", yscale="log")
    fits = headline_fits(data)
    for (model, k), rows in series(data).items():
        rows = [row for row in rows if row["failures"]]
        style, label = _style(model, k), f"{model}, $k = {k}$"
        if fit := fits.get((model, k)):
            ends = np.array([fit.smallest_n, fit.largest_n], float)
            axes.plot(ends, fit.scale * ends**-fit.alpha, color=style["color"], linewidth=1)
            label += rf": $\alpha = {fit.alpha:.2f}$" + (" (poor fit)" if fit.p_value < FIT_LEVEL else "")
        scale = 1 / _columns(rows, "n")[0]
        _points(axes, rows, "c_n", "clopper_pearson", scale, linestyle="none", label=label, **style)
    largest = max(row["n"] for row in data.rows("c_n"))
    for model, colour in _COLOURS.items():
        theirs = [row for row in data.rows("paper", item="f_n", series=model) if 10 <= row["n"] <= largest]
        sizes, values = _columns(theirs, "n", "value")
        axes.plot(
            sizes, values / sizes, color=colour, alpha=0.6, label=f"{model}, the paper's $f_n / n$", **_PAPER
        )
    _plain_sizes(axes)
    title = (
        rf"Automata that do not synchronize, with {data.level('c_n')} intervals and fits of $n^{{-\alpha}}$"
    )
    return _finish(figure, axes, title)


def exponent(data: Data) -> Figure:
    figure, axes = _canvas("smallest $n$ in the fit", r"exponent $\alpha$", xscale="log")
    fits = all_fits(data)
    axes.set_xlim(8, 1.25 * max((fit.smallest_n for fit in fits), default=100))
    for model, k in series(data):
        rows = [fit._asdict() | {"n": fit.smallest_n} for fit in fits if (fit.model, fit.k) == (model, k)]
        _points(axes, rows, "alpha", "alpha", label=f"{model}, $k = {k}$", **_style(model, k))
    poor = [fit._asdict() for fit in fits if fit.p_value < FIT_LEVEL]
    label = f"poor fit ($p < {FIT_LEVEL}$)"
    axes.plot(*_columns(poor, "smallest_n", "alpha"), "x", color="black", markersize=8, zorder=3, label=label)
    axes.axhline(1, color=_GREY, linestyle=":", label="the paper's conjecture for $k = 2$")
    _plain_sizes(axes)
    return _finish(figure, axes, f"The fitted exponent, with {data.level('c_n')} intervals")


def timing_growth(data: Data) -> Figure:
    return _timing(data, "timing_growth", "The linear part (bars: range over batches)", xscale="log")


def timing_total(data: Data) -> Figure:
    return _timing(data, "timing_total", "Expected time of the main algorithm (bars: the fallback's rate)")


def timing_crossover(data: Data) -> Figure:
    figure, axes = _canvas(_STATES, _SECONDS, yscale="log")
    for method, colour in (("berlinkov", _BLUE), ("pairs", _ORANGE)):
        column = f"{method}_seconds"
        _points(axes, data.rows("timing_crossover"), column, column, color=colour, markersize=2, label=method)
        sizes, values = _columns(data.rows("paper", item="timing_crossover", series=method), "n", "value")
        axes.plot(sizes, values / _PAPER_CROSSOVER_RUNS, color=colour, label=f"{method}, the paper", **_PAPER)
    if least := crossover(data):
        axes.axvline(least, color=_GREY, linewidth=1, label=f"$n_0 = {least}$")
    for row in data.rows("paper", item="n0"):
        axes.axvline(row["value"], color=_GREY, linestyle=":", label=f"$n_0 = {row['value']}$, the paper")
    return _finish(figure, axes, "The main and the quadratic algorithm (bars: range over batches)")


ALL = {draw.__name__: draw for draw in (f_n, c_n, exponent, timing_growth, timing_total, timing_crossover)}


def _timing(data: Data, name: str, title: str, **scales: str) -> Figure:
    figure, axes = _canvas(_STATES, _SECONDS, yscale="log", **scales)
    _points(axes, data.rows(name), "seconds", "seconds", color=_BLUE, label="fado-synch")
    theirs = _columns(data.rows("paper", item=name), "n", "value")
    axes.plot(*theirs, color=_GREY, label="the paper, on its own machine", **_PAPER)
    return _finish(figure, axes, title)


def _canvas(xlabel: str, ylabel: str, **scales: str) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(6.4, 4.8), layout="constrained")
    axes = figure.add_subplot(xlabel=xlabel, ylabel=ylabel, **scales)
    axes.grid(alpha=0.25)
    return figure, axes


def _finish(figure: Figure, axes: Axes, title: str) -> Figure:
    axes.set_title(title, fontsize=10)
    figure.legend(loc="outside lower center", ncols=2, fontsize=9, frameon=False)
    return figure


def _points(axes: Axes, rows: Sequence[Row], value: str, interval: str, scale: Any = 1, **style: Any) -> None:
    if rows:
        sizes, middle, low, high = _columns(rows, "n", value, f"{interval}_low", f"{interval}_high")
        reach = np.abs([middle - low, high - middle]) * scale
        axes.errorbar(sizes, middle * scale, reach, **(_OURS | style))


def _columns(rows: Sequence[Row], *names: str) -> list[np.ndarray]:
    return [np.array([row[name] for row in rows], float) for name in names]


def _style(model: str, k: int) -> dict[str, Any]:
    return {"color": _COLOURS[model]} | ({} if k == 2 else {"marker": "^", "markerfacecolor": "white"})


def _plain_sizes(axes: Axes) -> None:
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_formatter(NullFormatter())
