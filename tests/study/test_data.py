"""The committed data come from the committed code, and the docs from the data."""

import pytest

from experiments.reports import comparisons, fit, tables
from experiments.reports.data import Data
from experiments.study import plans
from experiments.study.cells import MEASURES, Cell
from experiments.study.exact import exact_rows
from experiments.study.results import interval_of
from experiments.study.summary import span

from .support import ROOT, read_rows, study

DATA = ROOT / "data"


@pytest.mark.parametrize(
    "name, index", [("f_n", 2), ("f_n", 3), ("f_n_fado", 0), ("small_f_n", 0), ("small_c_n", 7), ("c_n", 0)]
)
def test_a_recorded_cell_comes_back_from_its_seed(name, index, tmp_path):
    recorded = read_rows(DATA / f"{name}.csv")[index]
    flags = " ".join(f"--{key} {recorded[key]}" for key in ("n", "k", "runs", "seed", "model", "source"))
    (again,) = study(
        f"{flags} --jobs 1 --measure {'c_n' if 'c_n' in name else 'f_n'}", tmp_path / "again.csv"
    )
    counts = [column for column in recorded if column.startswith("failures")]
    assert list(again) == list(recorded)
    assert [again[column] for column in counts] == [recorded[column] for column in counts]


@pytest.mark.parametrize("name", plans.SEEDS)
def test_the_files_hold_the_planned_cells(name):
    rows = Data(DATA).rows(name)
    measure = "c_n" if "c_n" in name else "f_n"
    cells = {Cell(measure, *(row[key] for key in ("model", "n", "k", "runs", "source"))) for row in rows}
    assert cells == set(plans.FULL.counts[name])
    assert {row["seed"] for row in rows} == {plans.SEEDS[name]}
    assert measure == "f_n" or min(row["failures"] for row in rows) >= 100


@pytest.mark.parametrize("largest", [4, pytest.param(5, marks=pytest.mark.slow)])
def test_the_exact_values_come_back(largest):
    for row in exact_rows(largest):
        recorded = Data(DATA).row("exact", model=row["model"], n=row["n"])
        assert recorded | {"version": None} == row | {"version": None}


def test_the_sampled_intervals_hold_the_exact_values():
    data = Data(DATA)
    checks = [check for check in comparisons.exact_checks(data) if check.sampler != "FAdo"]
    assert len(checks) == 2 * 4 * len(MEASURES) and all(check.holds for check in checks)
    for row in data.rows("f_n", n=5):
        exact = data.row("exact", model=row["model"], n=5)["f_n"]
        assert all(interval_of(row, name).holds(exact) for name in ("hoeffding", "kl", "clopper_pearson"))


def test_the_papers_values_are_the_packaged_ones():
    assert (DATA / "paper.csv").read_bytes() == (ROOT / "experiments" / "paper.csv").read_bytes()


def test_the_committed_tables_follow_from_the_data():
    data = Data(DATA)
    for make in tables.ALL:
        with data.skipping():
            table = make(data)
            assert (DATA / "reports" / f"{table.name}.tex").read_text(encoding="utf-8") == table.latex()
    assert all(name.startswith("timing_") for name in data.missing)


@pytest.mark.parametrize("make", [tables.f_n, tables.sources, tables.exact])
def test_the_results_doc_shows_the_current_tables(make):
    assert make(Data(DATA)).markdown() in (ROOT / "docs" / "results.md").read_text(encoding="utf-8")


def test_the_results_doc_shows_the_current_exponents():
    manual = (ROOT / "docs" / "results.md").read_text(encoding="utf-8")
    for found in fit.headline_fits(Data(DATA)).values():
        assert f"{found.largest_n} | {found.alpha:.2f} {span(found.interval, 2)} |" in manual
