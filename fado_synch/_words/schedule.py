"""Which search runs when: the stages, each with its constants and its condition, and then the schedules.

The constants change the cost and which word is found, never whether there is one. `s` is the `WordSearch`.
docs/internals/word-searches.md explains the searches themselves.
"""

import contextlib
import math
from collections.abc import Callable

import numpy as np

from .._core.errors import LimitExceeded
from .._core.tables import narrow
from .._graphs.small_pairs import is_small_for_pairs, small_rank
from .._runtime import clock
from .._runtime.interpreted import interpreted, is_small
from .._runtime.progress import is_delayed
from . import polynomial_tests, rank_search
from .bounds import Bounds, Limits
from .exact import dense_search
from .exact.all_words import ShortestWords
from .exact.bidirectional import bidirectional_search, search_after
from .exact.breadth_first import breadth_first_search
from .heuristics import chase, eppstein, total_words
from .heuristics.beam import DEFAULT_WIDTH, beam_depth, beam_search
from .heuristics.preimage_search import avoid_by_preimages, extend_by_preimages
from .heuristics.shortening import cut_at_first_answer
from .question import FEW_LETTERS, Question
from .stage import Stage, WordSearch, run

# Before the clock starts: what plays no part is dropped, and polynomial time settles what it can.

STATES = Stage("useful states", polynomial_tests.drop_states, lambda s: not s.question.is_classic)
LETTERS = Stage("useful letters", polynomial_tests.drop_letters)
ENGINE = Stage(
    "test of synchronization",
    polynomial_tests.decide_synchronization,
    lambda s: s.exists is None and (s.question.complete or s.question.resets_all),
)
CONGRUENCES = Stage(
    "congruences",
    polynomial_tests.refute_by_congruences,
    lambda s: (
        s.exists is None
        and s.question.size < s.question.start_size < s.question.n
        and not is_small(s.question.table)
    ),
)


def _compare_with_rank(s: WordSearch) -> None:
    with contextlib.suppress(LimitExceeded):  # its bounds are on the rank, and a search may yet tell
        s.exists = _least_image(s.question, Limits(s.limits.memory), 2) <= s.question.size


RANK = Stage(
    "rank",
    _compare_with_rank,
    lambda s: s.exists is None and s.question.complete and s.question.start is s.question.within is None,
)
CLOCK = Stage("counting", WordSearch.begin)  # the first bounds; from here on `time_limit` counts

# Easy questions. A few thousand steps breadth first settle most small ones with a shortest word.

_TINY = 12  # states up to which that search goes to its end
_FEW_STATES, _MOVES = 40, 2**13  # and up to which it makes so many images
_LEAST_MOVES = 64  # larger sets get fewer images, down to these


def _has_near_goal(s: WordSearch) -> bool:
    """Real machines have short reset words, and many letters or one that halves the states."""
    k, n = (table := s.question.table).shape
    if n <= _FEW_STATES or not s.question.resets_all:
        return True
    return is_small(table) and (k > 2 or any(2 * len(set(row)) <= n for row in table.tolist()))


def _first_moves(question: Question) -> int:
    k, n = question.table.shape
    if n <= _TINY:
        return 2**62
    moves = max(_MOVES * _FEW_STATES // max(question.start_size, _FEW_STATES), _LEAST_MOVES)
    return min(moves, _LEAST_MOVES * k * k) if n > _FEW_STATES and question.resets_all else moves


FIRST_IMAGES = Stage(
    "first images", lambda s: breadth_first_search(s, _first_moves(s.question)), _has_near_goal
)
PREIMAGES = Stage("smallest preimages", avoid_by_preimages, lambda s: s.question.avoids)
ONE_LETTER = Stage(
    "one letter", eppstein.one_letter_search, lambda s: len(s.question.table) == 1 and s.question.is_classic
)

# Merging, in polynomial time. The table of pairs comes last past k·n² moves, or past `s.most_paired` states.

_MOST_PAIR_MOVES = 2 * 10_240**2
_SMALL = 4096  # states up to which Eppstein's algorithm is quick on any automaton with two letters
_MOST_PAIRED_TO_DECIDE = 511


def _spares_pairs(s: WordSearch) -> bool:
    k, n = s.question.table.shape
    return n > s.most_paired or k * n * n > _MOST_PAIR_MOVES


def _has_pairs_to_merge(s: WordSearch) -> bool:
    return s.has_states_to_merge and s.question.complete


def _goes_without_pairs(s: WordSearch) -> bool:
    return _has_pairs_to_merge(s) and (_spares_pairs(s) or (CYCLE.has_run(s) and not s.is_answered))


PATIENCE = 100  # moves for each transition; a random automaton halves its states in about ten
_COMPRESSING = 16  # times as many where a few merges answer, since the table of pairs costs far more


def _patience(question: Question) -> int:
    return PATIENCE * question.table.size * (_COMPRESSING if 2 * question.merging_goal > question.n else 1)


CHASE = Stage(
    "chase",
    chase.chase_from_the_start,
    lambda s: _spares_pairs(s) and not s.question.is_easier_than_a_reset and s.is_local,
)
# Short words may give a better start, and the longer the chased word is, the more that is worth.
CHASE_AGAIN = Stage(
    "chase after short words",
    lambda s: chase.chase_after_short_words(s, min(_patience(s.question), 16 * s.question.n + 500 * s.upper)),
    lambda s: CHASE.has_run(s) and s.word is not None,
)
SHORT_WORDS = Stage(
    "short words",
    lambda s: eppstein.short_words_search(s, _patience(s.question)),
    lambda s: not (len(s.prefix.states) or s.is_answered),
)
CYCLE = Stage(
    "Cycle heuristic",
    eppstein.cycle_search,
    lambda s: _has_pairs_to_merge(s) and not (_spares_pairs(s) or s.question.is_easier_than_a_reset),
)
CHASE_THE_REST = Stage("chase", chase.chase_the_rest, _goes_without_pairs)
ENGINE_WORD = Stage("engine's word", eppstein.engine_word_search, lambda s: s.question.complete)
PAIRS = Stage(
    "closest pairs",
    eppstein.closest_pairs_search,
    lambda s: _has_pairs_to_merge(s) and not (s.is_answered and (_spares_pairs(s) or s.question.n > _SMALL)),
)
# For a partial automaton, or where the table of pairs does not fit. This can take exponential time.
SMALLER_IMAGES = Stage(
    "smaller images",
    eppstein.shrink_prefix,
    lambda s: s.has_states_to_merge and not (s.pairs or s.is_answered or s.question.is_classic),
)

# Shorter words, for a bounded amount of work.

_EXACT_STATES, _EXACT_SETS = 96, 2**15
BOUNDED_EXACT = Stage(
    "bounded exact search",
    lambda s: bidirectional_search(s, most_sets=_EXACT_SETS),
    lambda s: s.question.n <= _EXACT_STATES and s.word is not None and len(s.word) > 4 * s.question.n,
    is_optional=True,
)

_BEAM_WORK = 2 * 10**8  # nanoseconds, roughly
_CHASED_BEAM_STATES = 2**16  # beyond, a beam takes many times as long as the chase


def _affordable_width(s: WordSearch) -> int:
    k, n = s.question.table.shape
    return min(_BEAM_WORK // (max(beam_depth(s), 1) * k * (n + 640)), DEFAULT_WIDTH // 64, 1 + n // 32) * 64


BOUNDED_BEAM = Stage(
    "bounded beam",
    lambda s: beam_search(s, _affordable_width(s)),
    lambda s: _affordable_width(s) and not (CHASE_AGAIN.has_run(s) and s.question.n > _CHASED_BEAM_STATES),
    is_optional=True,
)
CUT = Stage("cut", cut_at_first_answer)

# The last resort, where merging has met a dead end. On a complete automaton with a word, it was a limit.


def _is_stuck(s: WordSearch) -> bool:
    return s.word is None and not (s.exists and (s.question.complete or s.total))


def _spell_total_words(s: WordSearch) -> None:
    run(inner := WordSearch.within(s, Question(s.total.table), exists=True), [FIRST_IMAGES, *_SHORT_WORD])
    s.limit_met = inner.limit_met
    if inner.word is not None:
        eppstein.conclude(s, s.total.spelled(inner.word, s.limits.length))


TOTAL_WORDS = Stage("total words", total_words.decide, lambda s: not s.question.complete and _is_stuck(s))
TOTAL_WORD = Stage("word of total words", _spell_total_words, lambda s: s.total)
ANY_WORD = Stage("exact search for any word", lambda s: search_after(s, *s.prefix), _is_stuck)

# For "beam" and "shortest".


def _whole_beam(s: WordSearch) -> None:
    s.cut_short = not beam_search(s, s.width or DEFAULT_WIDTH)


BEAM = Stage("beam", _whole_beam)

_BEAM_FIRST = 150  # states from which a beam gives the exact search its upper bound
FIRST_BEAM = Stage(
    "first beam",
    lambda s: beam_search(s, DEFAULT_WIDTH),
    lambda s: s.word is not None and s.question.n >= max(_BEAM_FIRST, len(s.word)),
)

# At each level the exact search prunes by all earlier ones, which does not pay for small sets and long words.
_SMALL_SET, _FEW_SETS, _LONG = 8, 2**24, 40


def _has_few_images(s: WordSearch) -> bool:
    n, size = s.question.n, s.question.start_size
    is_long = s.word is None or len(s.word) > _LONG
    return is_long and size <= min(n // 4, _SMALL_SET) and math.comb(n, size) <= _FEW_SETS


ALL_IMAGES = Stage("all images", breadth_first_search, _has_few_images)

# Nor does pruning pay where few sets lie within others, as with a sink or with letters that nearly permute.
_SETS_BEFORE_DENSE = 2**16
FIRST_EXACT = Stage(
    "bounded exact search",
    lambda s: bidirectional_search(s, most_sets=min(_SETS_BEFORE_DENSE, 2**s.question.n >> 6)),
    lambda s: s.question.n <= dense_search.MOST_STATES,
    is_optional=True,
)
DENSE = Stage("dense search", dense_search.dense_search, lambda s: FIRST_EXACT.has_run(s) and s.is_open)
EXACT = Stage("exact search", bidirectional_search)

# For the questions in which a smaller set is not always better.

EXACT_IMAGE = Stage("all images", lambda s: breadth_first_search(s, is_last=True))
LARGER_PREIMAGE = Stage("all preimages", extend_by_preimages)

# For the rank.

_ROUNDS, _IMAGE_BYTES = 48, 512  # of long words at a time; and a state, for the images after them
SINKS = Stage("sink components", rank_search.keep_sinks, _has_pairs_to_merge)
LONG_WORDS = Stage(
    "long words",
    lambda s: rank_search.shrink_by_long_words(s, _ROUNDS, _IMAGE_BYTES, False),
    _has_pairs_to_merge,
)
CHASE_IN_CLASSES = Stage(
    "chase", rank_search.chase_within_classes, lambda s: _goes_without_pairs(s) and s.is_local
)
LONG_WORDS_AND_PAIRS = Stage(
    "long words and pairs",
    lambda s: rank_search.shrink_by_long_words(s, _ROUNDS, _IMAGE_BYTES, True),
    _has_pairs_to_merge,
)
LEAST_IMAGE = Stage(
    "smaller images", lambda s: eppstein.shrink_prefix(s, all_memory=True), lambda s: not s.question.complete
)

# The schedules. A stage runs at most once, at the first place where its conditions hold.

_EARLY_STATES = 1024  # up to which short words cost no more than the test, and come before it


def _is_unwatched(s: WordSearch) -> bool:
    """Whether a quick search may come before the tests, with no clock and no bar."""
    return s.limits.seconds is None and (not s.limits.progress or is_delayed())


def _merges_early(s: WordSearch) -> bool:
    k, n = s.question.table.shape
    return 1 < k <= FEW_LETTERS and n <= _EARLY_STATES and s.question.is_classic and _is_unwatched(s)


def _is_large(s: WordSearch) -> bool:
    return s.question.n > _SMALL and not s.question.is_easier_than_a_reset


_TESTS = [ENGINE, CONGRUENCES, RANK]
_EXACT_OPENING = [STATES, LETTERS, FIRST_IMAGES.only(_is_unwatched), *_TESTS, CLOCK, FIRST_IMAGES]
_GREEDY_OPENING = [STATES, LETTERS, SHORT_WORDS.only(_merges_early), *_TESTS, CLOCK]
_AVOIDING = [FIRST_IMAGES.only(lambda s: s.question.avoids), PREIMAGES]
_EPPSTEIN = [ONE_LETTER, SHORT_WORDS, PAIRS, SMALLER_IMAGES]
_WITHOUT_PAIRS = [CHASE_THE_REST, ENGINE_WORD.only(_goes_without_pairs)]
_MERGING = [ONE_LETTER, CHASE, CHASE_AGAIN, SHORT_WORDS, CYCLE, *_WITHOUT_PAIRS, PAIRS]
_SHORT_WORD = [PREIMAGES, *_MERGING, SMALLER_IMAGES, BOUNDED_EXACT, BOUNDED_BEAM]
_LAST_RESORT = [TOTAL_WORDS, TOTAL_WORD, ANY_WORD]

_METHODS = {
    "auto": [*_EXACT_OPENING, *_SHORT_WORD, *_LAST_RESORT],
    "fast": [
        ENGINE_WORD.only(lambda s: _is_large(s) and s.question.is_classic and not s.is_local),
        *[*_GREEDY_OPENING, *_AVOIDING, ONE_LETTER, CHASE],
        ENGINE_WORD.only(lambda s: _is_large(s) and s.word is None),
        *[SHORT_WORDS, *_WITHOUT_PAIRS, PAIRS, SMALLER_IMAGES, *_LAST_RESORT],
    ],
    "greedy": [*_GREEDY_OPENING, *_AVOIDING, *_EPPSTEIN, *_LAST_RESORT],
    "beam": [STATES, LETTERS, *_TESTS, CLOCK, *_AVOIDING, *_EPPSTEIN, *_LAST_RESORT, BEAM],
    "shortest": [*_EXACT_OPENING, PREIMAGES, *_EPPSTEIN, FIRST_BEAM, ALL_IMAGES, FIRST_EXACT, DENSE, EXACT],
}
_DECISION = [STATES, *_TESTS, LETTERS, CLOCK, FIRST_IMAGES.only(lambda s: s.question.start is not None)]
_DECISION += [TOTAL_WORDS, PREIMAGES, CHASE, SHORT_WORDS, CHASE_THE_REST, PAIRS, SMALLER_IMAGES, ANY_WORD]
_RANK = [LETTERS, CLOCK, SHORT_WORDS, SINKS, LONG_WORDS, CHASE_IN_CLASSES, LONG_WORDS_AND_PAIRS, LEAST_IMAGE]
_MERGING_ALONE = [LETTERS, CONGRUENCES, CHASE, SHORT_WORDS, *_WITHOUT_PAIRS, PAIRS]


def find_word(question: Question, method: str, limits: Limits, width: int | None = None) -> np.ndarray | None:
    """A word that answers the question, or None if there is none. Raises `LimitExceeded` otherwise."""
    if (is_met := question.is_met) or not len(question.table):
        return np.empty(0, np.int32) if is_met else None
    is_classic = question.is_classic
    with WordSearch(question, limits, None) as s:
        s.width = width
        if method in ("fast", "greedy"):
            s.enough, s.most_paired = limits.length, _SMALL
        run(s, _METHODS[method])
        if s.word is not None and len(s.word) > s.lower and not is_classic:
            run(s, [CUT])
    s.word = s.spelled_word()
    return s.answer(exact=method == "shortest")


def find_reaching_word(question: Question, limits: Limits) -> np.ndarray | None:
    """A shortest word whose image is the question's `within`, which is a proper subset."""
    if question.size == 1:
        return find_word(question, "shortest", limits)
    return _by_one_stage(question, limits, EXACT_IMAGE)


def find_extending_word(question: Question, limits: Limits) -> np.ndarray | None:
    """A shortest word whose preimage of the question's start is larger than that start."""
    return _by_one_stage(question._replace(size=question.n), limits, LARGER_PREIMAGE)


def _by_one_stage(question: Question, limits: Limits, stage: Stage) -> np.ndarray | None:
    if not len(question.table):
        return None
    with WordSearch(question, limits, None) as s:
        run(s, [LETTERS, CLOCK, stage])
    s.word = s.spelled_word()
    return s.answer(exact=True)


def find_all_words(question: Question, limits: Limits) -> ShortestWords | None:
    """All shortest words that answer the question, or None if there is none."""
    started = clock.now()
    if (word := find_word(question, "shortest", limits)) is None:
        return None
    with (s := Bounds(question._replace(table=narrow(question.table)), _left_of(limits, started), True)):
        s.begin()
        s.offer(word)
        s.rule_out(len(word) - 1)
        if (words := ShortestWords(s, len(word))).is_complete:
            return words
    raise s.error()


def has_word(question: Question, limits: Limits, test: Callable[..., np.ndarray] = WordSearch.test) -> bool:
    """`test` decides a batch of complete tables. Raises `LimitExceeded` if the question stays open."""
    if (is_met := question.is_met) or not len(question.table):
        return is_met
    if question.is_classic and not limits.progress:
        return bool(test(question.table[None], 1, limits.memory)[0])
    with WordSearch(question, Limits(limits.memory, 2**62, *limits[2:]), None) as s:
        s.enough, s.most_paired, s.test = None, _MOST_PAIRED_TO_DECIDE, test
        run(s, _DECISION)
    return s.exists if s.exists is not None else s.answer(exact=False) is not None


def merging_word(outer: Bounds, states: np.ndarray) -> tuple[np.ndarray | None, list[int] | None]:
    """In polynomial time, a word that merges states of a complete table, or else perhaps a dead pair."""
    s = WordSearch.within(outer, Question(narrow(outer.question.table)).starting_at(states.astype(np.uint32)))
    s.enough, s.most_paired = 2**62, _MOST_PAIRED_TO_DECIDE
    run(s, _MERGING_ALONE)
    return s.spelled_word(), s.dead_pair


def find_rank(question: Question, limits: Limits) -> int:
    """The fewest states that a word can leave. Raises `LimitExceeded` with bounds on that."""
    started, least = clock.now(), 1
    with contextlib.suppress(LimitExceeded):  # its bounds are on a length, and the other stages may yet tell
        if has_word(question, limits):
            return 1
        least = 2
    return _least_image(question._replace(size=least), _left_of(limits, started), least)


def _left_of(limits: Limits, started: float) -> Limits:
    if limits.seconds is None:
        return limits
    return limits._replace(seconds=round(max(0, limits.seconds - (clock.now() - started)), 2))


def _least_image(question: Question, limits: Limits, least: int) -> int:
    """The rank, which is at least `least`; or else a size up to the question's that a word leaves."""
    if question.is_met or not len(question.table):
        return question.n

    def by_stages() -> int:
        with (s := rank_search.RankSearch(question, limits, None)):
            s.least, s.most_paired = least, _MOST_PAIRED_TO_DECIDE
            run(s, _RANK)
        if s.exists is not None:
            return s.most
        cause, needed = s.limit_met or ("the search for a smaller set holds too many sets", None)
        raise LimitExceeded(f"{cause}; {s.knowledge()}", needed, s.least, s.most)

    # Plain Python has another way, and so it serves only where no limit can be met.
    is_free = limits.memory >= 2**20 and limits.seconds != 0 and (is_delayed() or not limits.progress)
    small = is_free and question.complete and is_small_for_pairs(question.table)
    return interpreted(by_stages, small, lambda: small_rank(question.table))()
