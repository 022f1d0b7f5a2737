"""What an extremal search looks for, checked once."""

import numbers
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Literal, NamedTuple, get_args

import numpy as np

from .._core.arguments import check_choice, whole_number
from .._core.types import AutomatonClass, AutomatonLike, BatchLike, Measure, Model
from .._inputs import as_automaton, one_or_several
from .._models.defects import Defects, checked_defects, defects_of, have_defects, in_order_of
from .._models.membership import members
from .._models.random import random_tables
from .._words.thresholds.batch import reset_threshold_batch
from .canonical import canonical
from .classes import is_in_class_batch
from .measures import checked_size, measure_all

_MOST_STATES, _MOST_LETTERS = 200, 64

Score = Measure | Callable[[np.ndarray], Any]
Condition = AutomatonClass | Callable[[np.ndarray], Any]
Start = AutomatonLike | BatchLike | Sequence[AutomatonLike]


class Problem(NamedTuple):
    n: int
    k: int
    model: Model
    score: Score
    size: int | None
    goal: float | None
    defects: Defects = ()
    where: tuple[Condition, ...] = ()
    partial: Literal["careful"] | None = None
    start: tuple[np.ndarray, ...] = ()  # tables, with their letters in the order of `defects`

    @property
    def is_steered(self) -> bool:
        return bool(self.defects or self.where or self.partial or self.start)

    def is_reached(self, score: Any) -> bool:
        return self.goal is not None and score is not None and score >= self.goal

    def scores(self, tables: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The scores of a batch, and flags for the tables that have one."""
        if self.partial and self.score == "reset":
            values = reset_threshold_batch(tables, self.partial, jobs=1)
        elif isinstance(self.score, str):
            values = measure_all(tables, self.score, checked_size(self.score, self.size, self.n), 1)
        else:
            given = self.score(tables.copy())
            values = _one_for_each(tables, given, "biuf", "score must give NaN or one number")
            return values, ~(np.isnan(values) | np.ma.getmaskarray(given))
        return values, values >= 0

    def fits(self, tables: np.ndarray) -> np.ndarray:
        """Flags for the tables that are in the model's class and have the defects."""
        return members(tables, self.model) & have_defects(self.defects, tables)

    def allows(self, tables: np.ndarray) -> np.ndarray:
        """Flags for the tables that meet `where`. Each condition sees those that meet the ones before."""
        flags = np.ones(len(tables), np.bool_)
        for condition in self.where:
            if not len(left := tables[flags]):
                break
            given = condition(left) if callable(condition) else is_in_class_batch(left, condition, jobs=1)
            flags[flags] = _one_for_each(left, given, "b", "where must give one bool")
        return flags


def checked_problem(
    n: int,
    k: int,
    model: Model,
    score: Score,
    size: int | None = None,
    goal: float | None = None,
    defects: Sequence[int | None] | None = None,
    where: Condition | Iterable[Condition] | None = None,
    partial: Literal["careful"] | None = None,
    start: Start | None = None,
) -> Problem:
    n, k = whole_number("n", n, 1, _MOST_STATES), whole_number("k", k, 1, _MOST_LETTERS)
    check_choice("model", model, get_args(Model))
    model = "nonisomorphic" if model == "fado" else model  # the same class
    random_tables(n, k, 0, model)  # refuses an empty class
    if not callable(score):
        check_choice("score", score, get_args(Measure))
        checked_size(score, size, n)
    elif size is not None:
        raise ValueError("size belongs to a measure, but score is a function")
    if goal is not None and (not isinstance(goal, numbers.Real) or goal != goal):
        raise TypeError(f"goal must be a number or None, not {goal!r}")
    is_list = isinstance(where, Iterable) and not isinstance(where, str)
    conditions = () if where is None else tuple(where) if is_list else (where,)  # type: ignore[arg-type]
    names = [condition for condition in conditions if not callable(condition)]
    for name in names:
        check_choice("where, if it is no function,", name, get_args(AutomatonClass))
    check_choice("partial", partial, (None, "careful"))
    if partial and (model != "uniform" or names or not (callable(score) or score == "reset")):
        raise ValueError('partial="careful" takes no model, no class in where, and no measure but "reset"')
    problem = Problem(n, k, model, score, size, goal, checked_defects(defects, n, k), conditions, partial)  # type: ignore[arg-type]
    if start is None:
        return problem
    automata, alone = one_or_several(start)
    places = ["start"] if alone else [f"start[{place}]" for place in range(len(automata))]
    return problem._replace(start=tuple(_checked_start(*each, problem) for each in zip(places, automata)))


def _checked_start(name: str, given: Any, problem: Problem) -> np.ndarray:
    table = as_automaton(given, "careful", "a search").table
    k, n = table.shape
    if k != problem.k or n > problem.n:
        raise ValueError(f"{name} has {n} states and {k} letters, not up to {problem.n} and {problem.k}")
    if table.min() < 0 and not problem.partial:
        raise ValueError(f'{name} lacks a transition; partial="careful" searches such automata')
    tables = in_order_of(problem.defects, canonical(table)[None])
    if not members(tables, problem.model)[0]:
        raise ValueError(f'{name} is not in the class of the model "{problem.model}"')
    if not problem.fits(tables)[0]:
        own = tuple(defects_of(table[None])[0].tolist())
        raise ValueError(f"{name} has the defects {own}, which are not {problem.defects} in any order")
    return tables[0]


def _one_for_each(tables: np.ndarray, given: Any, kinds: str, duty: str) -> np.ndarray:
    values = np.asarray(given)
    if values.shape != (len(tables),) or values.dtype.kind not in kinds:
        found = f"an array of shape {values.shape} and type {values.dtype}"
        raise ValueError(f"{duty} for each of the {len(tables)} tables in its batch, but gave {found}")
    return values
