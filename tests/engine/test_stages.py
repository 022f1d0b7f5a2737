"""Each stage alone, since small automata seldom get past the first."""

import random
import re
import threading
from functools import reduce
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

from fado_synch import LimitExceeded, families
from fado_synch._core.tables import narrow
from fado_synch._engine import stages
from fado_synch._engine.branches import forest_of, highest_state, stable_height, state_below
from fado_synch._engine.collapse import SURVIVORS, collapse, collapse_scratch
from fado_synch._engine.congruences import closure, fold, merges_within_classes
from fado_synch._engine.forward_search import merge_states
from fado_synch._engine.letters import trial_words
from fado_synch._engine.locality import order_along
from fado_synch._engine.long_words import LongWords
from fado_synch._engine.squaring import SCRATCH_ROWS, collapses_by_squaring
from fado_synch._engine.stable_pairs import stable_classes
from fado_synch._engine.stages import Search, dead_pair
from fado_synch._engine.words import engine_word
from fado_synch._graphs.all_pairs import PairScratch, dead_pairs, scratch_words
from fado_synch._graphs.image_search import FULL, Goal, image_search
from fado_synch._graphs.pairs import pair_of
from fado_synch._graphs.sinks import NONE, find_sinks, sink_scratch
from tests import naive, samples

RUN_ON = np.zeros(1, np.uint8)
TABLES = naive.all_tables(3) + [samples.mixed(seed) for seed in range(500)]


def array(table):
    return narrow(np.array(table, np.int32))


def sink_of(table):
    states = sorted(min(naive.sink_components(table), key=min))
    return [[states.index(row[state]) for state in states] for row in table]


CONNECTED = [table for table in map(sink_of, TABLES) if len(table[0]) > 1]


def naive_congruence(table, pairs, backwards=False):
    """Join classes until the pairs' images, and with `backwards` their preimages, add nothing."""
    n = len(table[0])
    label = list(range(n))
    while True:
        for p, q in pairs:
            label = [label[p] if old == label[q] else old for old in label]
        pairs = []
        for row in table:
            for p, q in combinations(range(n), 2):
                if label[p] == label[q] and label[row[p]] != label[row[q]]:
                    pairs.append((row[p], row[q]))
                if backwards and label[p] != label[q] and label[row[p]] == label[row[q]]:
                    pairs.append((p, q))
        if not pairs:
            firsts = list(dict.fromkeys(label))
            return [firsts.index(old) for old in label]


def test_the_stages_stand_in_the_order_and_under_the_names_of_the_manual():
    page = (Path(__file__).parents[2] / "docs" / "internals" / "engine.md").read_text("utf-8")
    names = [name.replace(" ", "_") for name in re.findall(r"^\| ([a-z ]+) \|", page, re.M)[1:]]
    lines = [getattr(stages, name).__code__.co_firstlineno for name in names]
    assert len(lines) == 10 and lines == sorted(lines)


def test_collapse_leaves_the_image_of_a_word():
    settled = 0
    for table in TABLES:
        scratch = collapse_scratch(len(table[0]))
        left = collapse(array(table), array(table)[0], 0, scratch, len(table[0]))[0]
        survivors = set(scratch.by_place[SURVIVORS, :left].tolist())
        assert len(survivors) == left
        assert bool(
            set(combinations(sorted(survivors), 2)) & naive.dead_pairs(table)
        ) != naive.is_synchronizing(table)
        settled += left == 1
    assert settled > len(TABLES) / 2


@pytest.mark.parametrize("in_degree", [255, 256, 257, 512])
def test_collapse_counts_past_one_byte(in_degree):
    table = np.array([[1, 2, 1] + [0] * in_degree, [1, 2, 1] + [0] * in_degree])
    assert collapse(array(table), array(table)[0], 0, collapse_scratch(table.shape[1]), 9)[:2] == (2, 2)


def test_collapse_leaves_a_tree_that_is_too_high():
    path = array([[1, 2, 3, 3]])
    assert [collapse(path, path[0], 0, collapse_scratch(4), height)[0] for height in (2, 3, 4)] == [0, 0, 1]


def test_the_collapse_by_squaring_settles_most_and_only_synchronizing_tables():
    truth = [naive.is_synchronizing(table) for table in TABLES]
    said = [collapses_by_squaring(array(t), np.zeros((SCRATCH_ROWS, len(t[0])), np.uint16)) for t in TABLES]
    assert not any(yes and not true for yes, true in zip(said, truth))
    assert sum(said) > 0.8 * sum(truth)


def test_engine_words_reset():
    rng = random.Random(0)
    large = [
        samples.uniform(rng, 3000, 3),
        families.product(families.cerny(9), samples.uniform(rng, 400)).tolist(),
    ]
    for table in TABLES[::3] + large:
        word = engine_word(np.array(table), 10**6, 2**20)
        assert (word is not None and naive.resets(table, word)) or not naive.is_synchronizing(table)
    assert engine_word(np.array(large[0]), 10, 2**20) is None


def test_renumbering_is_a_permutation_and_dead_pairs_come_back_through_it(monkeypatch):
    monkeypatch.setattr("fado_synch._engine.stages._FITS_THE_CACHE", 0)
    for table in TABLES[-200:]:
        labels, members = order_along(array(table)[0])
        assert labels[members].tolist() == list(range(len(table[0])))
        pair = dead_pair(Search(2**20, threading.Lock(), RUN_ON), array(table))
        assert naive.is_synchronizing(table) if pair is None else naive.is_dead(table, *pair)


def test_sinks():
    for table in TABLES:
        scratch = sink_scratch(len(table[0]))
        start, end, other = find_sinks(array(table), scratch)
        rest = naive.sink_components(table)
        rest.remove(frozenset(scratch.order[start:end].tolist()))
        assert any(other in sink for sink in rest) if rest else other == NONE


def test_closure_and_merges_within_its_classes():
    for table in CONNECTED:
        labels, members = closure(array(table), np.array([[0, 1]]))
        assert labels.tolist() == naive_congruence(table, [(0, 1)])
        assert labels[members].tolist() == list(range(len(members)))
        merges = any(len(set(zip(labels, row))) < len(row) for row in table)
        assert merges_within_classes(array(table), labels) == merges


def test_fold():
    for table in CONNECTED:
        labels, members = fold(array(table))
        assert labels.tolist() == naive_congruence(table, [], backwards=True)
        assert len(members) == 1 or naive.is_dead(table, *members[:2])


def test_the_stable_classes_are_a_congruence_of_stable_pairs():
    joined = 0
    for table in CONNECTED:
        labels, members = stable_classes(array(table))
        pairs = [(state, members[label]) for state, label in enumerate(labels) if state != members[label]]
        assert labels.tolist() == naive_congruence(table, pairs)
        assert naive.is_synchronizing(table) or all(naive.is_stable(table, *pair) for pair in pairs), table
        joined += bool(pairs) and not naive.is_synchronizing(table)
    assert joined > 30


def test_branches_give_stable_pairs_in_any_cells_that_hold_the_least_images():
    found = high = 0
    for table in CONNECTED:
        n = len(table[0])
        cells = [np.zeros(n, np.uint32)]
        labels, members = closure(array(table), np.array([[0, n - 1]]))
        if naive.is_synchronizing(labels[np.array(table)[:, members]]):
            cells.append(labels)
        a, b = np.array(table[:2])
        for step in (a, b, a[b], a[b[b]]):
            forest = forest_of(array(step))
            for labels in cells:
                top, rival = highest_state(forest, labels, int(labels.max()) + 1)
                if top >= 0 > rival:
                    height = stable_height(forest, labels, top)
                    state = state_below(forest, top, height)
                    assert state != forest.partner[state]
                    assert naive.is_stable(table, state, forest.partner[state]), table
                    found, high = found + 1, high + (height > 1)
    assert found > 1000 and high > 100


def test_forward_search():
    for table in TABLES:
        words, states, is_dead = merge_states(array(table), np.arange(len(table[0])), 2, 10**8, 2**20, RUN_ON)
        assert naive.is_dead(table, *states[:2]) if is_dead else naive.resets(table, np.concatenate(words))


def test_images_run_out_at_the_least_rank():
    for table in TABLES:
        if (n := len(table[0])) <= 12:
            _, states, is_dead = merge_states(array(table), np.arange(n), n, 10**9, 10**9, RUN_ON)
            assert set(combinations(states.tolist(), 2)) <= naive.dead_pairs(table)
            assert (len(states) == 1) == (not is_dead) == naive.is_synchronizing(table)
    merged = merge_states(array(families.cerny(50)), np.array([0, 25]), 50, 10**4, 10**9, RUN_ON)
    assert len(merged.states) == 2 and not merged.is_dead


def test_long_words_leave_the_image_of_a_word():
    for table in CONNECTED:
        if len(table[0]) <= 12:
            images = [frozenset(range(len(table[0])))]
            for image in images:
                images += {frozenset(row[state] for state in image) for row in table}.difference(images)
            states = LongWords(array(table)).shrink(np.arange(len(table[0])), 3).tolist()
            assert states == sorted(set(states)) and set(states) in images


@pytest.mark.parametrize("series", [families.cerny, families.wielandt, families.b_series])
def test_long_words_alone_reset_slow_automata(series):
    assert len(LongWords(array(series(2001))).shrink(np.arange(2001), 150)) == 1


def test_each_trial_word_comes_with_its_map():
    table = samples.nearly_permutations(random.Random(1), 30, 3)
    words = list(trial_words(array(table), [0, 1, 2]))
    assert len(words) > 20
    for word, step in words:
        assert step.tolist() == [reduce(lambda q, x: table[x][q], word, state) for state in range(30)]


def test_forward_search_grows_its_set_within_the_limit():
    table, far_apart = array(families.cerny(300)), np.array([0, 150])
    assert not any(merge_states(table, far_apart, 2, 10**8, 2**16, RUN_ON)[::2])
    (word,) = merge_states(table, far_apart, 2, 10**8, 2**22, RUN_ON).words
    assert len(word) > 20000


@pytest.mark.parametrize("queue_length", [1, 5, 1000])
def test_all_pairs_with_any_queue(queue_length):
    for table in TABLES:
        bits, found = np.empty((2, scratch_words(len(table[0]))), np.uint64), np.empty(1, np.int64)
        dead_pairs(array([table]), PairScratch(*bits, np.empty(queue_length, np.int64)), found, RUN_ON)
        assert pair_of(found[0]) in (naive.dead_pairs(table) or {None})


@pytest.mark.parametrize("with_collapse", [True, False])
def test_the_search_without_any_quadratic_stage(with_collapse, monkeypatch):
    if not with_collapse:
        monkeypatch.setattr("fado_synch._engine.findings.collapse", lambda *arguments: (0, 0, 0))
    refused = 0
    for table in TABLES:
        try:
            pair = dead_pair(Search(0, threading.Lock(), RUN_ON), array(table))
        except LimitExceeded:
            refused += 1
        else:
            assert naive.is_synchronizing(table) if pair is None else naive.is_dead(table, *pair), table
    assert refused < len(TABLES) / 50


@pytest.mark.parametrize(("stop", "moves"), [(np.ones_like(RUN_ON), 2**62), (RUN_ON, 2**14)])
def test_a_search_that_had_room_is_not_run_again(stop, moves):
    table, runs = array(families.cerny(300).repeat(4, axis=0)), []

    def call(search, _):
        runs.append(search)
        return search(stop)

    goal = Goal(1, np.ones(300, np.bool_), 1, 2)
    assert image_search(table, np.array([0, 150], np.uint32), goal, call, 2**26, moves)[0] == FULL
    assert len(runs) == 1
