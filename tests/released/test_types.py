"""What mypy says of a user's program."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

PROGRAM = """
import numpy as np
from FAdo.fa import DFA  # type: ignore[import-untyped]

import fado_synch
from fado_synch import Automaton, AutomatonLike, Outcome, families, is_synchronizing

def judge(automaton: AutomatonLike) -> bool:
    return is_synchronizing(automaton, method="pairs", partial="sink", memory_limit=2**20)

judge([[1, 1]]), judge(((1, 1),)), judge(families.cerny(4)), judge(DFA()), judge(Automaton([[0]], "p", "a"))
tables = fado_synch.random_tables(5, count=3, model="nonisomorphic", seed=np.random.default_rng(1))
fado_synch.is_synchronizing_batch(tables, "berlinkov", jobs=2).sum()
outcome: Outcome = fado_synch.linear_part(tables[0])
for automaton in fado_synch.read("a.dot", format="dot"):
    word = fado_synch.synchronizing_word(automaton, "shortest")
    if word is not None:
        fado_synch.is_synchronized_by(automaton, word)

is_synchronizing([[0]], method="typo")  # wrong
is_synchronizing([[0]], partial="snik")  # wrong
is_synchronizing(3.5)  # wrong
fado_synch.synchronizing_word([[0]], method="pairs")  # wrong
fado_synch.random_tables(5, model="typo")  # wrong
fado_synch.read("a.dot", format="typo")  # wrong
fado_synch.reset_threshold([[0]]) + 1  # wrong
fado_synch.is_synchronising([[0]])  # wrong
"""


@pytest.mark.slow
def test_mypy_rejects_typos_and_nothing_else(tmp_path):
    (tmp_path / "program.py").write_text(PROGRAM)
    command = [sys.executable, "-m", "mypy", "--strict", "--follow-imports=silent", "program.py"]
    settings = os.environ | {"MYPYPATH": str(Path(__file__).parents[2])}
    said = subprocess.run(command, cwd=tmp_path, env=settings, capture_output=True, text=True).stdout
    wrong = {number for number, line in enumerate(PROGRAM.split("\n"), 1) if line.endswith("# wrong")}
    assert set(map(int, re.findall(r"^program.py:(\d+): error", said, re.M))) == wrong, said
