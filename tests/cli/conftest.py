import io
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from fado_synch._cli import main

FILES = {
    "yes.fado": "@DFA\n0 a 1\n1 a 2\n2 a 0\n0 b 0\n1 b 1\n2 b 0\n",
    "no.csv": "state,a\np q,r\nr,p q\n",
    "partial.fado": "@DFA\n0 a 1\n1 a 0\n0 b 0\n",
    "two.txt": "1 2\n1 0\n1 2\n0 0\n",
    "bad.txt": "no automaton\n",
}


class Result(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command line in this process, in a folder that holds FILES."""
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)

    def run(line, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        return Result(main(line.split()), *capsys.readouterr())

    return run


@pytest.fixture
def error(run):
    """The one line that a failing command line prints."""

    def error(line, stdin=""):
        status, out, err = run(line, stdin)
        assert (status, out, err.count("\n")) == (2, "", 1), err
        assert err.startswith("fado-synch: error: ") and "unexpected" not in err
        return err

    return error
