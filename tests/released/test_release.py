"""What worked in the release still does, and means the same. See record.py for the samples."""

import json
import pickle
import pickletools

import numpy as np
import pytest

import fado_synch
from tests.released import record

RELEASED = json.loads((record.HERE / "interface.json").read_text("utf-8"))
if np.lib.NumpyVersion(np.__version__) >= "2.5.0.dev0":  # which corrected its binomial numbers
    RELEASED["draws"] |= json.loads((record.HERE / "draws_from_numpy_2_5.json").read_text("utf-8"))


def test_old_pickles_load_as_todays_objects():
    loaded, today = pickle.loads((record.HERE / "objects.pickle").read_bytes()), record.objects()
    assert len(loaded) > 30
    for name, old in loaded.items():
        new = today[name]
        assert type(old) is type(new), name
        if isinstance(new, Exception):
            assert str(old) == str(new) and vars(old).items() <= vars(new).items()
            assert all(getattr(old, key) == value for key, value in vars(new).items())
        else:
            assert old == new and repr(old) == repr(new), name
    assert fado_synch.is_synchronizing(loaded["named automaton"], partial="loop")


def test_new_pickles_name_no_private_module():
    for name, value in record.objects().items():
        if name != "AutomatonLike":
            texts = [argument for _, argument, _ in pickletools.genops(pickle.dumps(value))]
            modules = {text for text in map(str, texts) if text.startswith("fado_synch")}
            assert modules and modules <= {"fado_synch", "fado_synch.families"}, name


def test_the_public_names_are_all_there():
    assert set(RELEASED["names"]) <= set(fado_synch.__all__)
    assert all(hasattr(fado_synch, name) for name in RELEASED["names"])


def test_signatures_gain_only_optional_parameters_after_the_old():
    today = record.signatures()
    for name, old in RELEASED["signatures"].items():
        positional = [each for each in old if each[1] == "POSITIONAL_OR_KEYWORD"]
        assert today[name][: len(positional)] == positional, name
        assert all(each in today[name] for each in old), name
        assert all(each in old or each[2] is not None or "VAR" in each[1] for each in today[name]), name


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_flags_and_their_choices_stay(command):
    listed = {flag.split()[0] for flag in record.flags(command)}
    for flag in RELEASED["flags"][command]:
        assert flag.split()[0] in listed
        assert " " not in flag or record.run(f"{command} {flag} --help")["status"] == 0


@pytest.mark.parametrize("line", RELEASED["commands"])
def test_a_command_prints_the_same(line):
    now, then = record.run(line), dict(RELEASED["commands"][line])
    if "--json" in line:  # a line may gain keys
        lines = zip(now.pop("output").splitlines(), then.pop("output").splitlines(), strict=True)
        assert all(json.loads(old).items() <= json.loads(new).items() for new, old in lines)
    assert now == then


@pytest.mark.parametrize("arguments", record.DRAWS, ids=str)
def test_a_seed_keeps_its_tables_and_outcomes(arguments):
    assert record.drawn(*arguments) == RELEASED["draws"][str(arguments)]


def test_the_families_and_the_greedy_words_stay():
    assert record.family_tables() == RELEASED["families"]
    assert record.greedy_words() == RELEASED["greedy words"]
