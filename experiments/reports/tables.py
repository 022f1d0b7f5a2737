"""The tables. Each function takes the data and gives one."""

import math

from ..study.bounds import Interval
from ..study.cells import FAILURES, MEASURES, MODELS
from ..study.results import Row, interval_of
from ..study.summary import decimals_for, span
from .comparisons import exact_checks, model_gaps, source_gaps
from .data import Data
from .fit import all_fits, series
from .markup import Table

_NONE = "—"


def f_n(data: Data) -> Table:
    rows = []
    for n in sorted({row["n"] for row in data.rows("f_n", k=2)}):
        cells = [str(n)]
        for model in MODELS:
            ours, theirs = (
                data.row("f_n", model=model, n=n, k=2),
                data.row("paper", item="f_n", series=model, n=n),
            )
            cells += [
                _estimate(ours, "f_n", 2) if ours else _NONE,
                f"{theirs['value']:.2f}" if theirs else _NONE,
            ]
        rows.append(cells)
    caption = f"f_n for two letters, with {data.level('f_n')} Clopper–Pearson intervals, and Ageev's Table 2."
    return Table("f_n", caption, ["n", "uniform", "paper", "nonisomorphic", "paper"], rows)


def f_n_difference(data: Data) -> Table:
    rows = [
        [str(gap.first["n"]), f"{gap.first['runs']:,}", _with_interval(gap.estimate, gap.interval, 2)]
        for gap in model_gaps(data)
    ]
    caption = (
        f"The difference in f_n between the models, with {data.level('f_n')} relative-entropy intervals."
    )
    return Table("f_n_difference", caption, ["n", "runs a model", "uniform − nonisomorphic"], rows)


def f_n_steps(data: Data) -> Table:
    steps = [outcome.value for outcome in FAILURES]
    rows = [
        [
            model,
            str(row["n"]),
            *(f"{row['n'] * row[f'failures_step_{step}'] / row['runs']:.3f}" for step in steps),
        ]
        for model in MODELS
        for row in data.rows("f_n", model=model, k=2)
    ]
    caption = "The part of f_n that is due to each step of the linear part."
    return Table("f_n_steps", caption, ["model", "n", *(f"step {step}" for step in steps)], rows)


def sources(data: Data) -> Table:
    rows = [
        [
            str(gap.first["n"]),
            f"{gap.first['runs']:,}",
            *(_estimate(row, "f_n", 2) for row in gap),
            _with_interval(gap.estimate, gap.interval, 2),
            p_value(gap.p_value),
        ]
        for gap in source_gaps(data)
    ]
    caption = (
        f"The nonisomorphic f_n from FAdo's generator and from the compiled sampler, with "
        f"{data.level('f_n_fado')} intervals. The p-value is that of Fisher's exact test."
    )
    return Table("sources", caption, ["n", "FAdo's runs", "FAdo", "compiled", "difference", "p"], rows)


def exact(data: Data) -> Table:
    def fraction(row: Row, measure: str) -> str:
        top, bottom = row[f"{measure}_numerator"], row[f"{measure}_denominator"]
        return str(top) if bottom == 1 else f"{top}/{bottom} = {row[measure]:.4f}"

    rows = [
        [model, str(row["n"]), f"{row['tables']:,}", *(fraction(row, measure) for measure in MEASURES)]
        for model in MODELS
        for row in data.rows("exact", model=model)
    ]
    caption = "Exact values for two letters, from every table and every canonical table."
    return Table("exact", caption, ["model", "n", "tables", *MEASURES], rows)


def exact_check(data: Data) -> Table:
    rows = [
        [
            check.measure,
            check.sampler,
            str(check.sampled["n"]),
            f"{check.exact:.4f}",
            _estimate(check.sampled, check.measure, 4, "kl"),
            "yes" if check.holds else "no",
        ]
        for check in exact_checks(data)
    ]
    caption = f"Exact values and sampled ones, with {data.level('small_f_n')} relative-entropy intervals."
    return Table("exact_check", caption, ["value", "sampler", "n", "exact", "sampled", "inside"], rows)


def c_n(data: Data) -> Table:
    rows = [
        [model, str(k), str(row["n"]), f"{row['runs']:,}", f"{row['failures']:,}", _estimate(row, "c_n")]
        for (model, k), points in series(data).items()
        for row in points
    ]
    caption = (
        f"c_n, which is n times the rate of automata that do not synchronize, with {data.level('c_n')} "
        "Clopper–Pearson intervals."
    )
    return Table("c_n", caption, ["model", "k", "n", "runs", "events", "c_n"], rows)


def exponent(data: Data) -> Table:
    rows = [
        [
            fit.model,
            str(fit.k),
            f"{fit.smallest_n}–{fit.largest_n}",
            _with_interval(fit.alpha, fit.interval, 2),
            f"{fit.deviance:.1f} / {fit.degrees_of_freedom}",
            p_value(fit.p_value),
        ]
        for fit in all_fits(data)
    ]
    caption = (
        f"The exponent α of the rate of automata that do not synchronize, with {data.level('c_n')} "
        "intervals, by the sizes used. A small p-value means that one power of n does not fit them."
    )
    return Table("exponent", caption, ["model", "k", "n", "α", "deviance / d.f.", "p"], rows)


def timing_linear(data: Data) -> Table:
    rows = []
    for row in sorted(data.rows("timing_linear"), key=lambda row: row["k"]):
        theirs = data.row("paper", item="timing_linear", n=row["n"], k=row["k"])
        times = [_digits(1e6 * row["seconds"]), _digits(1e9 * row["seconds"] / row["n"])]
        rows.append(
            [str(row["k"]), str(row["n"]), *times, _digits(1e6 * theirs["value"]) if theirs else _NONE]
        )
    caption = "The mean time of the linear part, and Ageev's Table 1, which comes from another machine."
    return Table("timing_linear", caption, ["k", "n", "time (µs)", "a state (ns)", "paper (µs)"], rows)


def timing_total(data: Data) -> Table:
    rows = []
    for row in data.rows("timing_total"):
        linear, pairs, total, low, high, formula = (
            _digits(1e3 * row[column])
            for column in (
                *("linear_seconds", "pairs_seconds"),
                *("seconds", "seconds_low", "seconds_high", "paper_formula_seconds"),
            )
        )
        theirs = data.row("paper", item="timing_total", n=row["n"])
        paper = f"{1e3 * theirs['value']:g}" if theirs else _NONE
        rows.append([str(row["n"]), linear, pairs, f"{total} [{low}, {high}]", formula, paper])
    caption = (
        "The expected time of the main algorithm in milliseconds, fallback included, with the interval due "
        "to the fallback's rate; the same measurements in the paper's formula; and Ageev's Table 3, from "
        "another machine."
    )
    return Table(
        "timing_total", caption, ["n", "linear", "pairs", "expected", "paper's formula", "paper"], rows
    )


ALL = (
    f_n,
    f_n_difference,
    f_n_steps,
    sources,
    exact,
    exact_check,
    c_n,
    exponent,
    timing_linear,
    timing_total,
)


def p_value(value: float) -> str:
    return "< 0.001" if value < 0.001 else f"{value:.3f}"


def _estimate(row: Row, measure: str, decimals: int | None = None, bound: str = "clopper_pearson") -> str:
    interval = interval_of(row, bound)
    return _with_interval(row[measure], interval, decimals or decimals_for(interval))


def _with_interval(value: float, interval: Interval, decimals: int) -> str:
    return f"{value:.{decimals}f} {span(interval, decimals)}"


def _digits(value: float) -> str:
    """Three significant digits or more, with no exponent."""
    return f"{value:,.{max(0, 2 - math.floor(math.log10(value))) if value > 0 else 0}f}"
