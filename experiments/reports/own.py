"""A researcher's own result files: what each holds is told from its columns, and the same cell is merged."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..study.bounds import Sample
from ..study.cells import MEASURES
from ..study.errors import StudyError
from ..study.results import estimates
from .data import Data
from .sheets import Record, read_sheet

# A column that only this kind of file has, among those not ruled out before it.
_KINDS = {
    "f_n_numerator": "exact",
    "f_n": "f_n",
    "c_n": "c_n",
    "q_s": "q_s",
    "p_counted": "law",
    "threshold": "census",
    "berlinkov_seconds": "timing_crossover",
    "paper_formula_seconds": "timing_total",
    "seconds_low": "timing_linear",
}


def own_data(paths: Sequence[Path]) -> Data:
    """Raises StudyError for a file that no command of ours can have written."""
    files: dict[str, list[Record]] = defaultdict(list)
    for path in paths:
        try:
            rows = read_sheet(path, path.read_bytes())
        except OSError as error:
            raise StudyError(f"cannot read {path}: {error.strerror}") from error
        kind = next((kind for column, kind in _KINDS.items() if rows[0].has(column)), None)
        if kind is None:
            raise StudyError(f"{path} is not a result file: it has none of the columns {', '.join(_KINDS)}")
        files[kind] += rows
    if "f_n" in files:
        # Where both samplers have a cell, FAdo's rows are compared with the others.
        compiled = {_cell(row) for row in files["f_n"] if row.get("source") != "fado"}
        for row in files.pop("f_n"):
            files["f_n_fado" if row.get("source") == "fado" and _cell(row) in compiled else "f_n"].append(row)
    for kind, rows in files.items():
        if measure := next((measure for measure in MEASURES if kind.startswith(measure)), None):
            files[kind] = [_pooled(same, measure) for same in _by_cell(rows)]
        elif kind in ("exact", "law", "census"):  # these do not depend on chance
            files[kind] = [same[0] for same in _by_cell(rows)]
    return Data(None, files)


def _cell(row: Record) -> tuple[object, ...]:
    return row["n"], row["k"], *map(row.get, ("model", "partial", "threshold"))


def _by_cell(rows: list[Record]) -> Iterator[list[Record]]:
    cells = defaultdict(list)
    for row in rows:
        cells[_cell(row)].append(row)
    return iter(cells.values())


def _pooled(rows: list[Record], measure: str) -> Record:
    """One row for a cell. Its estimates are made anew from the counts, which a spreadsheet does not round."""
    # Runs from one seed begin with the same automata, so only the longest counts.
    by_seed = {(row.get("seed"), row.get("source")): row for row in sorted(rows, key=lambda row: row["runs"])}
    pooled, used = rows[0], list(by_seed.values())
    counts = [column for column in pooled if column == "runs" or column.startswith("failures")]
    pooled.update({column: sum(row[column] for row in used) for column in counts})
    if len(rows) > 1:
        print(
            f"{measure}, {pooled['model']}, n = {pooled['n']}, k = {pooled['k']}: {len(rows)} rows give "
            f"{pooled['runs']:,} runs; of those with one seed, only the longest counts."
        )
    sample = Sample(pooled["failures"], pooled["runs"])
    pooled.update(estimates(measure, pooled["n"], sample, pooled["confidence"]))
    return pooled
