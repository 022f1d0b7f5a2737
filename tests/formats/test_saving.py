import csv
import os

import numpy as np
import pytest

from fado_synch import Automaton, families, read, to_fado
from fado_synch._core.automaton import replaced
from fado_synch._formats import write

from .support import content_of

NAMED = Automaton([[1, 2, 0], [0, -1, 0]], ["p", "q", "é"], ["go", "stop"])


@pytest.mark.parametrize("name", ["a.fado", "a.FA", "a.dot", "a.gv", "a.csv", "a.tsv", "a", "a.txt", "a.4"])
def test_the_extension_tells_the_format(tmp_path, name):
    for given in (NAMED, [NAMED], to_fado(NAMED)):
        write(given, tmp_path / name)
        assert [content_of(each) for each in read(tmp_path / name)] == [content_of(NAMED)]
    assert os.listdir(tmp_path) == [name]


@pytest.mark.parametrize("format", ["fado", "dot", "table", "npy"])
def test_one_table_or_several(tmp_path, format):
    small, large = families.cerny(2), families.cerny(3)
    for given, tables in [
        (large, [large]),
        (large.tolist(), [large]),
        (np.array([large, large]), [large, large]),
        ((each for each in (small.tolist(), large, Automaton(large))), [small, large, large]),
    ]:
        write(given, tmp_path / "out.any", format)
        assert [each.table.tolist() for each in read(tmp_path / "out.any")] == [t.tolist() for t in tables]


@pytest.mark.parametrize(
    ("given", "name", "cause"),
    [
        (NAMED, "out.jff", ".jff files are not written"),
        (NAMED, "out.json", ".json files are not written"),
        ([NAMED, NAMED], "out.csv", "holds one automaton"),
        ([], "out.dot", "no automata"),
        ([[0, 2]], "out.dot", "the states are 0 to 1"),
        ([NAMED, Automaton([[0]], ["a b"])], "out.fado", "has a space"),
        (Automaton([[1, 0]], [1, "1"]), "out.dot", "two states would both be written '1'"),
        (Automaton([[0], [0]], letters=["é", "e\u0301"]), "out.csv", "two letters"),
        (replaced(NAMED, _reduced=True), "out.npy", "has only some"),
    ],
)
def test_a_refusal_leaves_the_file_as_it_was(tmp_path, given, name, cause):
    (tmp_path / name).write_text("mine")
    with pytest.raises(ValueError, match=cause):
        write(given, tmp_path / name)
    assert os.listdir(tmp_path) == [name] and (tmp_path / name).read_text() == "mine"


def test_links_and_permissions_stay(tmp_path):
    real, link = tmp_path / "real.dot", tmp_path / "link.dot"
    real.touch(0o600)
    link.symlink_to(real)
    write(NAMED, link)
    assert link.is_symlink() and read(real) == [NAMED] and real.stat().st_mode & 0o777 == 0o600
    with pytest.raises(FileNotFoundError, match=r"absent.out\.dot"):
        write(NAMED, tmp_path / "absent" / "out.dot")
    with pytest.raises(TypeError, match="then a path"):
        write(real, NAMED)


def test_a_carriage_return_in_a_name_starts_no_row(tmp_path):
    write(Automaton([[0]], ["x\r=1+1"]), tmp_path / "a.csv")
    with open(tmp_path / "a.csv", newline="") as file:
        assert list(csv.reader(file))[1:] == [["x\r=1+1"] * 2]
