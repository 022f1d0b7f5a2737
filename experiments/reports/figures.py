"""The figures. Each function takes the data and gives one or None; none touches pyplot's global state."""

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from ..study.cells import MODELS
from ..study.predictions import predicted
from ..study.results import Row
from .agreement import laws, points
from .comparisons import crossover
from .data import Data
from .fit import FIT_LEVEL, all_fits, series
from .law_tables import census_series

_BLUE, _ORANGE, _GREY = "#0072B2", "#D55E00", "#666666"  # told apart by colour-blind readers too
_COLOURS = dict(zip(MODELS, (_BLUE, _ORANGE)))
_MARKERS = "o^DvP<X>"
_OURS: dict[str, Any] = {"marker": "o", "markersize": 4, "capsize": 2}
_PAPER: dict[str, Any] = {"marker": "s", "markerfacecolor": "none", "linestyle": ":", "linewidth": 1}
_PAPER_CROSSOVER_RUNS = 2_650_000
_STATES = "number of states $n$"
_SECONDS = "seconds an automaton"


def f_n(data: Data) -> Figure:
    figure, axes = _canvas(_STATES, r"$f_n = n \cdot P(\mathrm{the\ linear\ part\ fails})$", xscale="log")
    alphabets = data.alphabets("f_n")
    for k, model in product(alphabets, MODELS):
        rows, style = data.rows("f_n", model=model, k=k), _style(model, k, alphabets)
        _points(axes, rows, "f_n", "clopper_pearson", label=f"{model}, $k = {k}$", **style)
        if rows and (theirs := data.rows("paper", item="f_n", series=model, k=k)):
            margins = [float(row["margin"] or 0) for row in theirs]
            style = {"color": _COLOURS[model], "alpha": 0.6, "label": f"{model}, the paper"}
            sizes, values = _columns(theirs, "n", "value")
            axes.errorbar(sizes, values, margins, **style, **_PAPER)
    # The intervals of a quick run would flatten the rest.
    axes.set_ylim(0, min(axes.get_ylim()[1], max(10, 1.2 * max(row["f_n"] for row in data.rows("f_n")))))
    _plain_sizes(axes)
    return _finish(figure, axes, f"Failures of the linear part, with {data.level('f_n')} intervals")


def c_n(data: Data) -> Figure:
    figure = Figure(figsize=(6.4, 6), layout="constrained")
    axes, below = figure.subplots(2, sharex=True, height_ratios=(4, 1))
    axes.set(ylabel=r"$P(\mathrm{not\ synchronizing})$", xscale="log", yscale="log")
    below.set(xlabel=_STATES, ylabel="residual, in\nstandard errors")
    below.axhspan(-2, 2, color=_GREY, alpha=0.15, linewidth=0)
    for (model, k), rows in series(data).items():
        style = _style(model, k, data.alphabets("c_n"))
        curve = {n: predicted(law) for (*key, n), law in laws(data).items() if key == [model, k]}
        curve = {n: chance for n, chance in curve.items() if chance > 0}
        ends = "_" if len(curve) == 1 else ""
        axes.plot(
            list(curve), list(curve.values()), color=style["color"], linewidth=1, marker=ends, markersize=20
        )
        style |= {"linestyle": "none", "label": f"{model}, $k = {k}$"}
        seen = [row for row in rows if row["failures"]]
        _points(axes, seen, "c_n", "clopper_pearson", 1 / _columns(seen, "n")[0], **style)
        for row in rows:
            if not row["failures"]:  # only an upper bound can be drawn
                top = row["clopper_pearson_high"] / row["n"]
                axes.errorbar(
                    row["n"],
                    top,
                    top / 3,
                    uplims=True,
                    **(style | {"label": None if seen else style["label"]}),
                )
                seen = rows
        ours = [point for point in points(data) if (point.law["model"], point.law["k"]) == (model, k)]
        residuals = np.array([point.residual for point in ours], float)
        below.plot(_columns(rows, "n")[0], residuals, markersize=4, **(style | {"label": None}))
    axes.plot([], [], color=_GREY, linewidth=1, label="the law: nothing is fitted")
    for each in (axes, below):
        each.grid(alpha=0.25)
    _plain_sizes(below)
    return _finish(
        figure, axes, f"Automata that do not synchronize: samples with {data.level('c_n')} intervals"
    )


def census(data: Data) -> Figure:
    panels = census_series(data)
    figure = Figure(figsize=(6.4, 0.4 + 2.6 * len(panels)), layout="constrained")
    for index, ((k, partial), sizes) in enumerate(panels.items(), 1):
        axes = figure.add_subplot(len(panels), 1, index, ylabel="classes", yscale="log")
        for n, rows in sizes.items():
            classes = {row["threshold"]: row["classes"] for row in rows if row["threshold"] is not None}
            if classes and (n > 1 or len(sizes) == 1):
                lengths = range(min(classes), max(classes) + 1)  # the line breaks where no automaton is
                counts = [classes.get(length, np.nan) for length in lengths]
                axes.plot(
                    lengths, counts, "o-", color=f"C{n - 2 if n > 1 else 9}", markersize=3, label=f"$n = {n}$"
                )
        axes.set_xlabel("length of a shortest careful word" if partial else "reset threshold")
        axes.set_title(f"All {'partial' if partial else 'complete'} automata, $k = {k}$", fontsize=10)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        axes.grid(alpha=0.25)
        axes.legend(fontsize=8, ncols=2, frameon=False)
    return figure


def exponent(data: Data) -> Figure | None:
    figure, axes = _canvas("smallest $n$ in the fit", r"exponent $\alpha$", xscale="log")
    if not (fits := all_fits(data)):
        return None
    axes.set_xlim(0.8 * min(fit.smallest_n for fit in fits), 1.25 * max(fit.smallest_n for fit in fits))
    for model, k in series(data):
        rows = [fit._asdict() | {"n": fit.smallest_n} for fit in fits if (fit.model, fit.k) == (model, k)]
        _points(
            axes,
            rows,
            "alpha",
            "alpha",
            label=f"{model}, $k = {k}$",
            **_style(model, k, data.alphabets("c_n")),
        )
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


ALL = {
    draw.__name__: draw
    for draw in (f_n, c_n, census, exponent, timing_growth, timing_total, timing_crossover)
}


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


def _style(model: str, k: int, alphabets: list[int]) -> dict[str, Any]:
    """The colour tells the model, and the marker the alphabet."""
    place = alphabets.index(k)
    marker = _MARKERS[place % len(_MARKERS)]
    return {"color": _COLOURS[model], "marker": marker} | ({"markerfacecolor": "white"} if place else {})


def _plain_sizes(axes: Axes) -> None:
    low, high = axes.get_xlim()
    steps = LogLocator(subs=(1, 2, 5) if high < 1000 * low else (1,))
    axes.xaxis.set_major_locator(steps if high > 5 * low else MaxNLocator(integer=True, min_n_ticks=1))
    axes.xaxis.set_major_formatter("{x:.7g}")
    axes.xaxis.set_minor_formatter(NullFormatter())
