"""A search forwards from pairs of states, for a word that separates or merges one of them."""

import numpy as np

from .._graphs.image_search import EXHAUSTED, FOUND, FULL
from .._runtime.jit import kernel

BYTES_A_PAIR = 128  # at most, while the queue and the set grow


@kernel
def resolving_word(
    table: np.ndarray,
    outputs: np.ndarray,
    letters: np.ndarray,
    pairs: np.ndarray,
    by_classes: bool,
    most: int,
    stop: np.ndarray,
) -> tuple[int, np.ndarray]:
    """How a breadth-first search over at most `most` pairs ended, and the word of `letters` that it found.

    `by_classes` is Hopcroft and Karp's test of equivalence, for letters that are defined everywhere. It skips
    a pair whose states are linked by earlier pairs, and so visits fewer than n more. It still finds a
    separating word if there is one, but can miss a merging word.
    """
    n = table.shape[1]
    queue = [(int(pairs[index, 0]), int(pairs[index, 1]), -1, -1) for index in range(len(pairs))]
    seen = {n * n}  # no pair's key, but it tells numba the type
    leader = np.arange(n if by_classes else 0)
    head = 0
    while head < len(queue):
        if len(queue) > most or stop[0]:
            return FULL, letters[:0]
        first, second, _, _ = queue[head]
        for letter in letters:
            p, q = int(table[letter, first]), int(table[letter, second])
            if p < 0 or q < 0:
                continue
            if p == q or outputs[letter, first] != outputs[letter, second]:
                word = [letter]
                while queue[head][2] >= 0:
                    word.append(queue[head][3])
                    head = queue[head][2]
                return FOUND, np.array(word[::-1])
            if by_classes:
                p_root, q_root = p, q
                while leader[p_root] != p_root:
                    leader[p_root] = p_root = leader[leader[p_root]]
                while leader[q_root] != q_root:
                    leader[q_root] = q_root = leader[leader[q_root]]
                leader[q_root] = p_root
                is_new = p_root != q_root
            else:
                size = len(seen)
                seen.add(min(p, q) * n + max(p, q))
                is_new = len(seen) > size
            if is_new:
                queue.append((p, q, head, int(letter)))
        head += 1
    return EXHAUSTED, letters[:0]
