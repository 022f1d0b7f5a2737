"""`experiments.report` on files that a researcher made, named and saved in their own way."""

import csv
import os
import re
import shutil
import subprocess

import pytest

from experiments import census, law, report
from experiments.reports import agreement, figures, findings, tables
from experiments.reports.own import own_data

from .support import arguments, error_line, read_rows, study


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("own")
    study("--n 6 12 --k 3 --runs 6625 --seed 1", folder / "three_letters & more.csv")
    study("--n 1 6 12 40 --k 3 --measure c_n --runs 6625 --seed 1", folder / "rare.csv")
    return folder


def made(*paths):
    data = own_data(paths)
    return [make(data) for make in (tables.f_n, tables.f_n_difference, tables.f_n_steps)]


def test_any_name_and_alphabet_gives_tables_and_figures(folder, tmp_path):
    assert census.main(arguments("--n 3 --partial careful", tmp_path / "mine.csv")) == 0
    assert law.main(arguments("--n 7 2000 --k 1", tmp_path / "one.csv")) == 0
    files = [*folder.glob("*.csv"), tmp_path / "mine.csv", tmp_path / "one.csv"]
    out = tmp_path / "new" / "report"
    assert report.main([*map(str, files), "--out", str(out)]) == 0
    assert {f"{name}.{kind}" for name in ("f_n", "c_n", "census") for kind in ("tex", "pdf")} < set(
        os.listdir(out)
    )
    assert re.findall(r"^(\d+) & (\d+) &", (out / "f_n.tex").read_text(), re.M) == [("3", "6"), ("3", "12")]
    assert (out / "c_n.tex").read_text().count("6,625") == 8
    assert "12 (k = 3)." in (out / "findings.md").read_text(encoding="utf-8")
    if shutil.which("pdflatex"):
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "tables.tex"]
        assert subprocess.run(command, cwd=out, capture_output=True).returncode == 0


@pytest.mark.parametrize("flags", ["--n 1", "--n 3 9 27 --k 1", "--n 5000 --k 200 --model uniform"])
@pytest.mark.parametrize("measure", ["f_n", "c_n"])
def test_odd_studies_keep_every_row(flags, measure, tmp_path):
    rows = study(f"{flags} --measure {measure} --runs 5 --seed 1", tmp_path / "odd.csv")
    data = own_data([tmp_path / "odd.csv"])
    assert len((tables.f_n_steps if measure == "f_n" else tables.c_n_check)(data).rows) == len(rows)
    assert figures.ALL[measure](data).axes[0].containers
    assert ("or the leading terms" in findings.text(data, [])) == (measure == "c_n" and "5000" in flags)


@pytest.mark.parametrize(
    "encoding, separator, thousands, title",
    [
        ("utf-8-sig", ";", "", "sep=;"),
        ("utf-16", "\t", "\xa0", ""),
        ("cp1252", ",", "", "Résumé"),
        ("utf-8", ";", ".", ""),
    ],
)
def test_a_spreadsheets_copy_gives_the_same_tables(encoding, separator, thousands, title, folder, tmp_path):
    def shown(column, field):
        if column == "confidence":
            return "99%" if title else "0,99"
        if field.isdecimal():
            return f"{int(field):,}".replace(",", thousands)
        return f"{float(field):.2f}".replace(".", ",") if field.count(".") == 1 else field.title()

    rows = read_rows(clean := folder / "three_letters & more.csv")
    with open(tmp_path / "saved.csv", "w", encoding=encoding, newline="") as file:
        writer = csv.writer(file, delimiter=separator)
        writer.writerows([[title], [*map(str.upper, rows[0]), "Notes", ""], [""] * 5])
        writer.writerows([*map(shown, row, row.values()), "see §2", ""] for row in rows)
    assert made(tmp_path / "saved.csv") == made(clean)


def test_one_cell_in_several_files_is_pooled_once_for_each_seed(tmp_path, capsys):
    paths = [tmp_path / f"{name}.csv" for name in "abc"]
    flags = "--runs 100 --seed 1", "--runs 300 --seed 1", "--runs 50 --seed 2"
    failures = [
        int(study(f"--n 5 --model uniform {each}", path)[0]["failures"]) for each, path in zip(flags, paths)
    ]
    (row,) = own_data([*paths, paths[2]]).rows("f_n")
    assert (row["runs"], row["failures"], row["f_n"]) == (350, sum(failures[1:]), sum(failures[1:]) / 70)
    assert "4 rows give 350 runs" in capsys.readouterr().out


def test_the_overall_test_notices_a_wrong_rate(folder, tmp_path):
    data = own_data([folder / "rare.csv"])
    verdict = agreement.overall(data)
    assert verdict.p_value > 0.01 and "samples agree" in findings.text(data, [])
    assert verdict.cells == sum(6625 * point.chance >= 5 for point in agreement.points(data)) < 8
    (tmp_path / "off.csv").write_text((folder / "rare.csv").read_text().replace(",6625,", ",3000,"))
    assert "samples disagree" in findings.text(own_data([tmp_path / "off.csv"]), [])


@pytest.mark.parametrize(
    "content, cause",
    [
        (None, "cannot read"),
        (b"", "must name the columns"),
        (b"n,k,x\n1,2,3", "not a result"),
        (b"PK\3\4\0", "not a CSV"),
    ],
)
def test_a_file_that_is_no_result_is_named(content, cause, tmp_path, capsys):
    if content is not None:
        (tmp_path / "x.csv").write_bytes(content)
    assert report.main([str(tmp_path / "x.csv"), "--out", str(tmp_path / "out")]) == 1
    assert cause in (line := error_line(capsys)) and "x.csv" in line and not (tmp_path / "out").exists()
