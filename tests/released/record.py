"""What users can see of a release, through its public interface alone.

The files beside this one are from 0.1.0, commit e083467. They were written, with a checkout of that commit
first on PYTHONPATH, by `python tests/released/record.py`. They are never rewritten by later code.
That was with numpy 2.4; draws_from_numpy_2_5.json holds the draws that come out otherwise with 2.5.
"""

import contextlib
import hashlib
import inspect
import io
import json
import os
import pickle
import re
import tempfile
from pathlib import Path

import numpy as np

import fado_synch
from fado_synch import families
from fado_synch._cli import main

HERE = Path(__file__).parent

FILES = {
    "yes.fado": "@DFA\n0 a 1\n1 a 2\n2 a 0\n0 b 0\n1 b 1\n2 b 0\n",
    "no.csv": "state,a\np q,r\nr,p q\n",
    "partial.fado": "@DFA\n0 a 1\n1 a 0\n0 b 0\n",
    "two.txt": "1 2\n1 0\n1 2\n0 0\n",
    "commas.dot": 'digraph { p -> q [label="a,b"]; q -> q [label="a,b"] }',
    "bad.txt": "no automaton\n",
}

# Each word and dead pair below is the only right one.
COMMANDS = [
    "check yes.fado no.csv two.txt",
    "check --json yes.fado two.txt",
    "check yes.fado --method berlinkov --memory-limit 1M",
    "check --method pairs --format csv --encoding latin-1 no.csv",
    "check partial.fado",
    "check partial.fado --partial sink",
    "check partial.fado --partial loop",
    "check commas.dot --commas split",
    "check commas.dot --literal",
    "check bad.txt missing.txt yes.fado",
    "check --no-such-flag yes.fado",
    "word no.csv two.txt",
    "word --shortest yes.fado",
    "word --shortest --json yes.fado no.csv",
    "word --max-length 3 yes.fado",
    "generate cerny -n 3",
    *(f"generate kari --format {format}" for format in ("dot", "csv", "tsv", "table")),
    "generate de_bruijn --order 2 -k 3 --format table",
    *(f"generate {model} -n 4 --count 2 --seed 5" for model in ("uniform", "nonisomorphic", "fado")),
    "generate product --of yes.fado yes.fado --format table",
    "generate lift --of yes.fado -n 7 --seed 1",
    "draw no.csv",
]

DRAWS = [
    *((n, k, count, "uniform") for n, k, count in ((1, 2, 3), (7, 3, 5), (100, 2, 5242), (10**5, 2, 1))),
    *((n, k, count, "nonisomorphic") for n, k, count in ((6, 1, 9), (5, 2, 9), (100, 2, 400), (30, 5, 300))),
    *((n, k, count, "nonisomorphic") for n, k, count in ((1448, 2, 17), (1449, 2, 9), (10**4, 3, 2))),
    (6, 2, 4, "fado"),
]


def objects():
    """By name: what a user may have pickled."""
    public = {name: getattr(fado_synch, name) for name in fado_synch.__all__}
    errors = ("FormatError", "NotDeterministic", "IncompleteAutomaton")
    return {
        "named automaton": fado_synch.Automaton([[1, -1], [0, 0]], ["p", ("q", 1)], "ab"),
        "bare automaton": fado_synch.Automaton(np.array([[1, 1]], np.int32)),
        "outcomes": list(fado_synch.Outcome),
        "raised LimitExceeded": fado_synch.LimitExceeded("too long", 5, 3, 9),
        **{f"raised {name}": public[name]("the cause") for name in errors},
        **{name: value for name, value in public.items() if callable(value)},
        **{f"families.{name}": getattr(families, name) for name in families.__all__},
    }


def signatures():
    dfa = fado_synch.to_fado([[0]])
    methods = "isSynchronizing synchronizingWord resetThreshold isSynchronizedBy deadPair".split()
    callables = {name: value for name, value in objects().items() if inspect.isfunction(value)}
    callables |= {"Automaton": fado_synch.Automaton, "LimitExceeded": fado_synch.LimitExceeded}
    callables |= {f"DFA.{name}": getattr(dfa, name) for name in methods}
    return {
        name: [
            [each.name, each.kind.name, None if each.default is each.empty else repr(each.default)]
            for each in inspect.signature(value).parameters.values()
        ]
        for name, value in callables.items()
    }


def run(line):
    """The exit status and standard output of a command line, and how many errors it reports."""
    out, err, before = io.TextIOWrapper(io.BytesIO(), "utf-8", newline="\n"), io.StringIO(), os.getcwd()
    with (
        tempfile.TemporaryDirectory() as folder,
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
    ):
        for name, text in FILES.items():
            Path(folder, name).write_text(text)
        os.chdir(folder)
        try:
            status = main(line.split())
        finally:
            os.chdir(before)
    out.seek(0)
    return {"status": status, "output": out.read(), "errors": err.getvalue().count("fado-synch: error: ")}


def flags(command):
    """Each flag in the help, with its choices."""
    found = re.findall(r"(?<![\w-])(--?[a-z][a-z-]*)(?: \{(.*?)\})?", run(f"{command} --help")["output"])
    return sorted({f"{flag} {choice}".strip() for flag, choices in found for choice in choices.split(",")})


def fingerprint(array):
    return hashlib.sha256(np.asarray(array, "<i8").tobytes()).hexdigest()[:16]


def drawn(n, k, count, model):
    """The tables of a seed, what the linear part says of them, and the generator's next numbers."""
    rng = np.random.default_rng(2026)
    tables = fado_synch.random_tables(n, k, count, model, rng)
    outcomes, following = fado_synch.linear_part_batch(tables), rng.integers(2**31, size=3, dtype=np.int32)
    return [fingerprint(each) for each in (tables, outcomes, following)]


def family_tables():
    series = "cerny wielandt d_prime d_double_prime e_series h_series f_series b_series de_bruijn".split()
    tables = {name: getattr(families, name)(7) for name in series}
    tables |= {
        name: getattr(families, name)() for name in ("kari", "three_letter", "cerny_piricka_rosenauerova")
    }
    return {name: fingerprint(table) for name, table in tables.items()}


def greedy_words():
    tables = [families.cerny(9), families.kari(), *fado_synch.random_tables(40, 2, 3, seed=1)]
    return ["".join(map(str, fado_synch.synchronizing_word(table, "greedy"))) for table in tables]


if __name__ == "__main__":
    (HERE / "objects.pickle").write_bytes(pickle.dumps(objects(), protocol=4))
    seen = {
        "names": [*fado_synch.__all__],
        "signatures": signatures(),
        "flags": {command: flags(command) for command in ("check", "word", "generate", "draw")},
        "commands": {line: run(line) for line in COMMANDS},
        "draws": {str(arguments): drawn(*arguments) for arguments in DRAWS},
        "families": family_tables(),
        "greedy words": greedy_words(),
    }
    # One line for each entry.
    text = re.sub(r"\n {3,}|\n  (?=[\]}])", " ", json.dumps(seen, indent=1))
    (HERE / "interface.json").write_text(text + "\n")
