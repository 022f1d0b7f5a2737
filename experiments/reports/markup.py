"""A table of plain text, written as LaTeX (booktabs) or as Markdown."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from ..study.bounds import Interval
from ..study.results import Row, interval_of
from ..study.summary import decimals_for, span

NONE = "—"

_LATEX = {
    "f_n": "$f_n$",
    "c_n": "$c_n$",
    "α": r"$\alpha$",
    "µ": r"$\mu$",
    "²": "$^2$",
    "·": r"$\cdot$",
    "−": "$-$",
    "—": "---",
    "–": "--",
    "<": "$<$",
    ">": "$>$",
    "|": "$|$",
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
} | {sign: "\\" + sign for sign in "&%$#_{}"}
_SPECIAL = re.compile("|".join(map(re.escape, _LATEX)) + r"|(?<![\w'])[nkpP](?![^\W²])|(?<![\w.])-(?=\d)")


@dataclass(frozen=True)
class Table:
    name: str
    caption: str
    header: list[str]
    rows: list[list[str]]

    def without_k_if_two(self) -> "Table":
        """Drop the column k if it is 2 throughout, which is what the paper's tables assume."""
        at = self.header.index("k")
        if any(row[at] != "2" for row in self.rows):
            return self
        header, *rows = (row[:at] + row[at + 1 :] for row in (self.header, *self.rows))
        return Table(self.name, f"{self.caption} There are two letters.", header, rows)

    def latex(self) -> str:
        """A `table` float, which needs only the booktabs package."""
        lines = [
            r"\begin{table}[htbp]",
            r"\centering\footnotesize\setlength{\tabcolsep}{4pt}",
            rf"\caption{{{escape(self.caption)}}}",
            rf"\label{{tab:{self.name}}}",
            rf"\begin{{tabular}}{{{''.join(self._alignments())}}}",
            r"\toprule",
            _latex_row(self.header),
            r"\midrule",
            *map(_latex_row, self.rows),
            r"\bottomrule",
            r"\end{tabular}",
            r"\end{table}",
        ]
        return "\n".join(lines) + "\n"

    def markdown(self) -> str:
        rule = ["---" if side == "l" else "--:" for side in self._alignments()]
        return "".join(f"| {' | '.join(row)} |\n" for row in (self.header, rule, *self.rows))

    def _alignments(self) -> list[str]:
        """Words to the left and numbers to the right."""
        columns = zip(*self.rows or [self.header])
        return ["l" if all(cell[:1].isalpha() for cell in column) else "r" for column in columns]


def estimate(row: Row, measure: str, decimals: int | None = None, bound: str = "clopper_pearson") -> str:
    interval = interval_of(row, bound)
    return with_interval(row[measure], interval, decimals or decimals_for(interval))


def with_interval(value: float, interval: Interval, decimals: int) -> str:
    return f"{value:.{decimals}f} {span(interval, decimals)}"


def p_value(value: float) -> str:
    return "< 0.001" if value < 0.001 else f"{value:.3f}"


def escape(text: str) -> str:
    """LaTeX that prints `text`, with its symbols and minus signs in mathematics."""
    return _SPECIAL.sub(lambda match: _LATEX.get(match[0], f"${match[0]}$"), text)


def latex_document(tables: Iterable[Table]) -> str:
    """A document that inputs each table's file."""
    inputs = "".join(f"\\input{{{table.name}}}\n" for table in tables)
    preamble = "\\documentclass{article}\n\\usepackage{booktabs}\n"
    return f"{preamble}\\begin{{document}}\n{inputs}\\end{{document}}\n"


def _latex_row(cells: list[str]) -> str:
    return " & ".join(map(escape, cells)) + r" \\"
