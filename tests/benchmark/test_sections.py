import csv

import pytest

from experiments import benchmark
from experiments.benchmark.uniform import python_pairs
from tests import naive


def test_the_plain_python_yardstick_is_right():
    assert all(python_pairs(table) == naive.is_synchronizing(table) for table in naive.all_tables(3))


@pytest.mark.parametrize(
    "section",
    [
        pytest.param(name, marks=[pytest.mark.slow] * (name not in ("machine", "letters")))
        for name in benchmark.SECTIONS
    ],
)
def test_a_section_writes_what_it_prints(section, tmp_path, capsys):
    assert benchmark.main(["--quick", "--only", section, "--out", str(tmp_path)]) == 0
    with open(tmp_path / f"benchmark_{section}.csv", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == len(capsys.readouterr().out.splitlines()) - 1 > 0


def test_the_peer_is_timed_only_from_a_built_copy(tmp_path, capsys):
    for flags in (["--only", "synchrowords"], ["--synchrowords", str(tmp_path)]):
        with pytest.raises(SystemExit):
            benchmark.main([*flags, "--out", str(tmp_path)])
        assert "--synchrowords" in capsys.readouterr().err
