import json

import pytest

import fado_synch
from tests import naive


@pytest.mark.parametrize("method", ["auto", "berlinkov", "pairs"])
def test_check_answers_with_its_exit_status(run, method):
    assert run(f"check yes.fado --method {method}") == (
        0,
        "yes.fado: synchronizing (3 states, 2 letters)\n",
        "",
    )
    status, out, _ = run(f"check two.txt --method {method} -- yes.fado")
    assert status == 1
    assert out.splitlines()[0] == "two.txt[0]: not synchronizing (2 states, 1 letter)"
    assert len(out.splitlines()) == 3


def test_one_bad_file_does_not_stop_the_others(run):
    status, out, err = run("check --json bad.txt absent . partial.fado two.txt -", stdin="1 1\n0\n")
    assert status == 2
    assert [json.loads(line) for line in out.splitlines()] == [
        {"file": "two.txt", "index": 0, "states": 2, "letters": 1, "synchronizing": False},
        {"file": "two.txt", "index": 1, "states": 2, "letters": 1, "synchronizing": True},
        {"file": "-", "index": 0, "states": 1, "letters": 1, "synchronizing": True},
    ]
    assert [line.split(": ")[2] for line in err.splitlines()] == ["bad.txt", "absent", ".", "partial.fado"]


def test_partial(run, error):
    assert "--partial sink" in error("check partial.fado")
    assert run("check partial.fado --partial sink")[:2] == (
        0,
        "partial.fado: synchronizing (2 states, 2 letters)\n",
    )
    assert run("check partial.fado --partial loop").status == 1


def test_an_ambiguous_spelling_is_one_line_that_names_a_flag(run):
    text = 'digraph { p -> p [label="a,b/x"] }'
    status, out, err = run("check -", text)
    assert status == 0 and "2 letters" in out
    assert err.startswith("fado-synch: warning: ") and "--commas keep" in err and err.count("\n") == 1
    assert run("check - --commas keep", text)[1:] == ("-: synchronizing (1 state, 1 letter)\n", "")


def test_the_reading_flags_reach_the_reader(run):
    assert "2 letters" in run("check - --outputs keep", 'digraph { p -> p [label="a/x\\na/y"] }').out
    assert "1 letter" in run("check - --alphabet used", "@DFA $ a b\n0 a 0").out
    assert run("check - --literal", "digraph { p -> p [label=ε] }").status == 0
    assert "not valid ascii" in run("check - --encoding ascii", "@DFA\n0 é 0").err
    assert "expected @DFA" in run("check two.txt --format fado").err


def test_word_prints_a_word_or_a_dead_pair(run):
    assert run("word --shortest yes.fado") == (0, "yes.fado: reset word of length 4: b a a b\n", "")
    assert run("word no.csv")[:2] == (1, 'no.csv: not synchronizing; dead pair: "p q" r\n')
    assert run("word -", "1 1\n0\n").out == "-: reset word of length 0\n"
    found, dead = map(json.loads, run("word --json yes.fado no.csv").out.splitlines())
    assert naive.resets([[1, 2, 0], [0, 1, 0]], ["ab".index(letter) for letter in found["word"]])
    assert (found["length"], dead["word"], sorted(dead["dead_pair"])) == (
        len(found["word"]),
        None,
        ["p q", "r"],
    )


@pytest.mark.parametrize(
    ("letter", "printed"),
    [("é", "é"), ("a b", '"a b"'), ("a,b", '"a,b"'), ('a"', r'"a\""'), ("a\x1b", r'"a\u001b"')],
)
def test_a_printed_letter_is_unambiguous(run, letter, printed):
    assert run("word -", f"state;{letter}\np;q\nq;q\n").out == f"-: reset word of length 1: {printed}\n"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("", "COMMAND"),
        ("check", "FILE"),
        ("check yes.fado --shortest", "--shortest"),
        ("check yes.fado --method fast", "berlinkov"),
        ("check yes.fado --encoding nonsense", "not a known text encoding"),
        ("check yes.fado --memory-limit lots", "500M"),
        ("check yes.fado --method pairs --memory-limit 1", "pass --memory-limit "),
        ("word yes.fado --max-length 3", "--max-length 3"),
        ("word yes.fado --max-length 1.5", "whole number"),
    ],
)
def test_errors_are_one_line_and_speak_of_flags(error, line, cause):
    assert cause in error(line)


def test_a_users_name_is_not_reworded(error):
    assert "'literal=True'" in error("check -", "state,a,literal=True\np,p,\n")


@pytest.mark.parametrize(
    ("size", "expected"), [("1000", 1000), ("1e9", 10**9), ("1.5GiB", 3 * 2**29), ("2m", 2**21)]
)
def test_memory_sizes(run, monkeypatch, size, expected):
    monkeypatch.setattr(
        fado_synch, "is_synchronizing", lambda *_, memory_limit, **__: memory_limit == expected
    )
    assert run(f"check yes.fado --memory-limit {size}").status == 0


@pytest.mark.parametrize(
    ("fault", "status", "err"),
    [
        (KeyboardInterrupt(), 130, ""),
        (MemoryError(), 2, "fado-synch: error: yes.fado: out of memory\n"),
        (KeyError(7), 2, "fado-synch: error: yes.fado: unexpected KeyError: 7\n"),
    ],
)
def test_a_fault_is_never_taken_for_an_answer(run, monkeypatch, fault, status, err):
    def fail(*_, **__):
        raise fault

    monkeypatch.setattr(fado_synch, "is_synchronizing", fail)
    assert run("check yes.fado") == (status, "", err)
