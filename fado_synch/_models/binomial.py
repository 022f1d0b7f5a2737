"""Binomial numbers from a row of draws: those that numpy's `Generator.binomial` makes of the same draws.

Numpy sets up its method anew whenever the trials change. Here the caller keeps each `plan`, and uses it
many times. A small mean is drawn by inversion, and a large one by the method BTPE of V. Kachitvichyanukul and
B. Schmeiser, Binomial random variate generation (1988), whose constants these are.
"""

import math

import numpy as np

from .._runtime.jit import inlined, lean

PLAN_SIZE = 8
OUT_OF_DRAWS = -1

# Before 2.5, numpy had a sign and a digit wrong in Stirling's series. A seed gives what it gives in numpy.
OLD_STIRLING = np.lib.NumpyVersion(np.__version__) < "2.5.0.dev0"

_SMALL_MEAN = 30.0


@lean
def make_plan(trials: int, chance: float, plan: np.ndarray) -> None:
    """Fill `plan` with all that depends only on the trials and the chance."""
    p = min(chance, 1 - chance)
    q, mean = 1 - p, trials * p
    if mean <= _SMALL_MEAN:
        plan[0] = math.exp(trials * math.log1p(-p))
        plan[1] = p / q
        plan[2] = min(trials, mean + 10 * math.sqrt(mean * q + 1))
        return
    # The hat over the law: a triangle, a band on top of it, and an exponential tail on either side.
    centre = np.floor(mean + p) + 0.5
    radius = np.floor(2.195 * math.sqrt(mean * q) - 4.6 * q) + 0.5
    band = 0.134 + 20.5 / (15.3 + (centre - 0.5))
    left, right = centre - radius, centre + radius
    fall_left, fall_right = (mean + p - left) / (mean + p - left * p), (right - (mean + p)) / (right * q)
    plan[0], plan[1], plan[2] = centre, radius, band
    plan[3], plan[4] = fall_left * (1 + fall_left / 2), fall_right * (1 + fall_right / 2)
    plan[5] = radius * (1 + 2 * band)  # the areas, summed from the triangle on
    plan[6] = plan[5] + band / plan[3]
    plan[7] = plan[6] + band / plan[4]


@inlined
def binomial(
    trials: int, chance: float, plan: np.ndarray, draws: np.ndarray, at: int, old_stirling: bool
) -> tuple[int, int]:
    """The successes, from `draws[at:]`, and the place of the next draw, which may be OUT_OF_DRAWS."""
    p = min(chance, 1 - chance)
    if trials * p <= _SMALL_MEAN:
        number, at = _by_inversion(trials, plan, draws, at)
    else:
        number, at = _by_rejection(trials, p, plan, draws, at, old_stirling)
    return number if chance <= 0.5 else trials - number, at


@inlined
def _by_inversion(trials: int, plan: np.ndarray, draws: np.ndarray, at: int) -> tuple[int, int]:
    odds, most = plan[1], plan[2]
    while at < len(draws):
        rest, mass, number = draws[np.uint64(at)], plan[0], 0.0
        at += 1
        while rest > mass and number <= most:
            rest -= mass
            mass *= odds * (trials - number) / (number + 1)
            number += 1
        if number <= most:
            return int(number), at
    return 0, OUT_OF_DRAWS


@inlined
def _by_rejection(
    trials: int, p: float, plan: np.ndarray, draws: np.ndarray, at: int, old_stirling: bool
) -> tuple[int, int]:
    centre, radius, band = plan[0], plan[1], plan[2]
    while at + 1 < len(draws):
        area, height = draws[np.uint64(at)] * plan[7], draws[np.uint64(at + 1)]
        at += 2
        if area <= radius:
            return int(centre - radius * height + area), at
        if area <= plan[5]:
            place = centre - radius + (area - radius) / band
            height = height * band + 1 - abs(centre - place) / radius
        elif area <= plan[6]:
            place = centre - radius + np.log(height) / plan[3]
            height *= (area - plan[5]) * plan[3]
        else:
            place = centre + radius - np.log(height) / plan[4]
            height *= (area - plan[6]) * plan[4]
        if (
            height <= 1
            and 0 <= place < trials + 1
            and _is_under_law(trials, p, int(centre), int(place), height, old_stirling)
        ):
            return int(place), at
    return 0, OUT_OF_DRAWS


@inlined
def _is_under_law(trials: int, p: float, mode: int, number: int, height: float, old_stirling: bool) -> bool:
    """Whether `height` is at most the chance of `number` over the chance of the mode."""
    q, gap = 1 - p, abs(number - mode)
    variance = trials * p * q
    if 20 < gap < variance / 2 - 1:
        normal = -gap * gap / (2 * variance)
        slack = gap / variance * ((gap * (gap / 3 + 0.625) + 1 / 6) / variance + 0.5)
        level = np.log(height)
        if abs(level - normal) > slack:
            return level < normal
        return level <= _log_ratio(trials, p, mode, number, old_stirling)
    rise = fall = 1.0
    per_success, per_failure = 1 / (trials * p), 1 / (trials * q)  # each factor is then near 1
    for between in range(min(mode, number), max(mode, number)):
        rise *= (trials - between) * per_failure
        fall *= (between + 1) * per_success
    return height * fall <= rise if number > mode else height * rise <= fall


@lean
def _log_ratio(trials: int, p: float, mode: int, number: int, old_stirling: bool) -> float:
    """The logarithm of that quotient, by Stirling's series."""
    up_mode, down_mode, up, down = mode + 1.0, trials - mode + 1.0, number + 1.0, trials - number + 1.0
    first, sign = (13680.0, 1) if old_stirling else (13860.0, -1)
    return (
        (mode + 0.5) * math.log(up_mode / up)
        + (trials - mode + 0.5) * math.log(down_mode / down)
        + (number - mode) * math.log(down * p / (up * (1 - p)))
        + _stirling(up_mode, first)
        + _stirling(down_mode, first)
        + sign * (_stirling(up, first) + _stirling(down, first))
    )


@inlined
def _stirling(x: float, first: float) -> float:
    square = x * x
    return (first - (462 - (132 - (99 - 140 / square) / square) / square) / square) / x / 166320
