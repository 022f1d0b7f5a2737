"""Eppstein's algorithm: again and again, apply a shortest word that makes the set smaller.

From the set of all states this is safe: a word that answers from there answers from every image too. From a
proper subset it is not, since a first merge may lead where the rest never merges.

D. Eppstein, "Reset sequences for monotonic automata", SIAM Journal on Computing 19 (1990).
"""

from functools import partial

import numpy as np

from ..._engine.words import engine_word
from ..._graphs.image_search import EXHAUSTED, FOUND, FULL, image_search
from ..._graphs.images import WordAction
from ..._runtime.interpreted import interpreted
from ..bounds import Bounds
from ..stage import Prefix, WordSearch
from ..structures.pair_queue import MAX_PAIR_STATES
from ..structures.pair_table import PairTable
from .short_words import merge_by_short_words

_PLAIN_STATES = 64  # up to which short words may be tried in plain Python
_FINISHED_LENGTH = 10**5  # a word is finished up to here even past max_length, for the bound that it gives
_FEW_IMAGES = 2**24  # bytes for the images of a large set, where the search that prunes does better
_WALK_BYTES = 160  # a state: enough for the walk of a single state, which is linear and so needs no limit
_SPARSE = 16  # a set is small if it has one state in so many


def merged_by_short_words(bounds: Bounds, patience: int) -> Prefix:
    """The merges that are cheap to find by trying all short words: on a random automaton, all of them."""
    question = bounds.question
    merge = interpreted(merge_by_short_words, question.n <= _PLAIN_STATES)
    search = partial(merge, question.table, question.states, question.merging_goal, patience)
    word, states, distance = bounds.workers.call(search, 4 * patience)
    _merge_took(bounds, distance, states)
    return Prefix([word] if len(word) else [], states)


def short_words_search(search: WordSearch, patience: int) -> None:
    parts, states = search.prefix = merged_by_short_words(search, patience)
    if len(states) == 1 and search.question.within is None:
        search.offer(parts[0])
    else:
        conclude(search, search.prefix)


def closest_pairs_search(search: WordSearch) -> None:
    """Go on from the prefix by the table of pairs, to a word, a proof of none, or a dead end."""
    question, pairs = search.question, pair_table(search)
    if not (pairs and (merged := _merged_by_pairs(search, search.prefix, pairs))):
        return
    search.prefix = merged
    if len(merged.states) <= question.size:
        shrink_prefix(search)
    elif question.start is None or (question.size == 1 and pairs.has_dead_pair(question.start)):
        search.refute_by(merged.states[:2])
    else:
        search.dead_pair = sorted(merged.states[:2].tolist())


def cycle_search(search: WordSearch) -> None:
    """Trahtman's Cycle heuristic merges the state just reached with its closest partner."""
    if pairs := pair_table(search, partners=True):
        conclude(search, _merged_by_pairs(search, Prefix([], search.question.states), pairs, cycle=True))


def pair_table(search: WordSearch, partners: bool = False) -> PairTable | None:
    """The table of an earlier stage or a new one, or None if a limit is in the way."""
    job, n = "the table of pairs", search.question.n
    if search.pairs is None and search.fits_memory(job, PairTable.size(n, partners)):
        if n > MAX_PAIR_STATES:
            search.limit_met = f"{job} holds at most {MAX_PAIR_STATES:,} states", None
        else:
            search.pairs = PairTable(search.question.table, search.workers, partners)
    return search.pairs


def _merged_by_pairs(bounds: Bounds, prefix: Prefix, pairs: PairTable, cycle: bool = False) -> Prefix | None:
    """Merge while that is needed and two states can; None if the word grows too long."""
    action = WordAction(bounds.question.table, bounds.limits.memory - pairs.nbytes)
    parts, states, reached = list(prefix.parts), prefix.states.copy(), None
    length = sum(map(len, parts))
    longest = max(bounds.limits.length, _FINISHED_LENGTH) if bounds.word is None else len(bounds.word)
    while len(states) > bounds.question.merging_goal:
        part, reached = pairs.merging_word(states, reached if cycle else None)
        if not len(part):
            break
        length += len(part)
        states = action.image(states, part)
        _merge_took(bounds, len(part), states)
        if length > longest:
            return None
        parts.append(part)
    return Prefix(parts, states)


def engine_word_search(bounds: Bounds) -> None:
    """The long reset word that the engine's collapse spells, continued to the goal."""
    question, limits = bounds.question, bounds.limits
    word = engine_word(question.table, limits.length, limits.memory)
    if word is not None and question.is_classic:
        bounds.offer(word)
    elif word is not None:
        conclude(bounds, Prefix([word], WordAction(question.table).image(question.states[:1], word)))


def one_letter_search(bounds: Bounds) -> None:
    """With one letter, the threshold is the height of its tree, which pointer doubling finds."""
    action = bounds.question.table[0]
    steps = (action != np.arange(len(action))).astype(np.uint32)
    while (further := steps[action]).any():
        steps, action = steps + further, action[action]
    bounds.lower = int(steps.max())
    bounds.offer(np.zeros(bounds.lower, np.int32))


def conclude(bounds: Bounds, prefix: Prefix | None) -> None:
    """If the prefix has merged enough, lead it to the goal and offer it."""
    if prefix is not None and len(prefix.states) <= bounds.question.merging_goal:
        _shrunk(bounds, prefix, False)


def shrink_prefix(search: WordSearch, all_memory: bool = False) -> None:
    search.prefix = _shrunk(search, search.prefix, all_memory)


def _shrunk(bounds: Bounds, prefix: Prefix, all_memory: bool) -> Prefix:
    """Search the images of what is left until one is smaller, and so on, up to the goal."""
    question, parts, states = bounds.question, list(prefix.parts), prefix.states
    while not question.is_met_by(states):
        memory = bounds.limits.memory
        if len(states) == 1:
            memory = _WALK_BYTES * question.n
        elif _SPARSE * len(states) > question.n and not all_memory:
            memory = min(memory, _FEW_IMAGES)
        smaller = question.goal(len(states))
        ending, word, size = image_search(question.table, states, smaller, bounds.workers.call, memory)
        if ending == FULL:
            bounds.fits_memory("the search for a smaller set", 2 * size)
        elif ending == EXHAUSTED and (question.start is None or not parts):
            bounds.refute()
        if ending != FOUND:
            return Prefix(parts, states)
        parts.append(word)
        states = WordAction(question.table, 0).image(states.copy(), word)
        _merge_took(bounds, len(word), states)
    bounds.offer(parts[0] if len(parts) == 1 else np.concatenate(parts))
    return Prefix(parts, states)


def _merge_took(bounds: Bounds, distance: int, states: np.ndarray) -> None:
    question = bounds.question
    if question.resets_all:  # a word that answers merges any two states, from any image
        bounds.rule_out(distance - 1)
    if bounds.limits.progress:
        bounds.show("greedy", " states", question.start_size - len(states), question.start_size - 1)
