import pytest

from fado_synch._graphs import image_search
from fado_synch._words import schedule
from fado_synch._words.exact import bidirectional, depth_first, levels
from fado_synch._words.heuristics import eppstein

# Every path that large searches take is made to act on searches that the naive one can check.
AS_IF_LARGE = {
    bidirectional: {"_LARGE": 2, "_BEAM_FROM": 2, "_BEAM_SCALE": 1, "_FORWARD_BIAS": 1, "_FORGET_SIZE": 3}
    | {"_SMALL_POOL": 6, "_SMALL_STEPS": 2, "_MOST_GOALS": 8},
    depth_first: {"_BLOCK": 6, "_LEAST_BLOCK": 1, "_PRUNED_FANOUT": 4},
    levels: {"_PART": 7},
    schedule: {"_TINY": 0, "_MOVES": 0, "_LEAST_MOVES": 1, "_EARLY_STATES": 0, "PATIENCE": 1, "_LONG": 3}
    | {"_SMALL": 6, "_BEAM_FIRST": 7, "_MOST_PAIR_MOVES": 128, "_EXACT_SETS": 30}
    | {"_MOST_PAIRED_TO_DECIDE": 4, "is_small": lambda table: False},
    image_search: {"_MASK_STATES": 0},
    eppstein: {"_FEW_IMAGES": 0},
}


@pytest.fixture(params=["as released", "as if large"])
def tuning(request, monkeypatch):
    if request.param == "as if large":
        for module, settings in AS_IF_LARGE.items():
            for name, value in settings.items():
                monkeypatch.setattr(module, name, value)
