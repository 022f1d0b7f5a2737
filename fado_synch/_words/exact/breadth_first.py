"""A shortest word, by plain breadth-first search over the images of the start."""

from ..._graphs.image_search import EXHAUSTED, FOUND, image_search
from ..bounds import Bounds


def breadth_first_search(bounds: Bounds, moves: int = 2**62, is_last: bool = False) -> None:
    """Give `bounds` a shortest word or refute its question, if so many images and the memory suffice."""
    question, call, memory = bounds.question, bounds.workers.call, bounds.limits.memory
    ending, word, size = image_search(question.table, question.states, question.goal(), call, memory, moves)
    if ending == FOUND:
        bounds.offer(word)
        bounds.rule_out(len(word) - 1)
        bounds.show("lower bound / upper bound", " letters", bounds.lower, bounds.upper)
    elif ending == EXHAUSTED:
        bounds.refute()
    elif is_last:
        bounds.fits_memory("the search over images", 2 * size)
