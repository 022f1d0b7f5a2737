"""Slow, obvious twins of the engines. Tables are nested lists or arrays; nothing here imports the package."""

from itertools import combinations, product


def rows(table):
    return table.tolist() if hasattr(table, "tolist") else table


def all_tables(n, k=2):
    return [list(table) for table in product(product(range(n), repeat=n), repeat=k)]


def is_canonical(table):
    """Whether the states first appear in order, each before its own transitions are read."""
    table, seen = rows(table), 1
    for state in range(len(table[0])):
        if state >= seen:
            return False
        for row in table:
            if row[state] > seen:
                return False
            seen += row[state] == seen
    return True


def image(table, word):
    """Where the word, a sequence of letter indices, leaves all the states."""
    table = rows(table)
    states = set(range(len(table[0])))
    for letter in word:
        states = {table[letter][state] for state in states}
    return states


def resets(table, word):
    return len(image(table, word)) == 1


def reachable_pairs(table, p, q):
    table, seen = rows(table), {frozenset((p, q))}
    todo = list(seen)
    for pair in todo:
        for row in table:
            target = frozenset(row[state] for state in pair)
            if target not in seen:
                seen.add(target)
                todo.append(target)
    return seen


def is_dead(table, p, q):
    return all(len(pair) == 2 for pair in reachable_pairs(table, p, q))


def dead_pairs(table):
    """Strike out pairs that a letter sends to a merged or struck pair, until nothing changes."""
    table = rows(table)
    dead = set(combinations(range(len(table[0])), 2))
    while True:
        kept = {
            (p, q)
            for p, q in dead
            if all((row[p], row[q]) in dead or (row[q], row[p]) in dead for row in table)
        }
        if kept == dead:
            return dead
        dead = kept


def is_synchronizing(table):
    return not dead_pairs(table)


def is_stable(table, p, q):
    dead = dead_pairs(table)
    return all(tuple(sorted(pair)) not in dead for pair in reachable_pairs(table, p, q))


def reset_threshold(table):
    """Breadth-first search over subsets."""
    table = rows(table)
    level = {frozenset(range(len(table[0])))}
    seen, length = set(level), 0
    while level:
        if any(len(states) == 1 for states in level):
            return length
        level = {frozenset(row[state] for state in states) for states in level for row in table} - seen
        seen |= level
        length += 1
    return None


def reachable(table, start):
    seen = {start}
    todo = [start]
    for state in todo:
        for row in table:
            if row[state] not in seen:
                seen.add(row[state])
                todo.append(row[state])
    return frozenset(seen)


def sink_components(table):
    table = rows(table)
    reach = [reachable(table, state) for state in range(len(table[0]))]
    return {states for states in reach if all(reach[state] == states for state in states)}


def careful_image(table, states, word):
    """None if a step is undefined, which a table writes as -1."""
    states = frozenset(states)
    for letter in word:
        states = frozenset(table[letter][state] for state in states)
        if -1 in states:
            return None
    return states


def distances(table, states=None):
    """Every image of the states by a word that is defined on them, with the least length of one."""
    table = rows(table)
    found = {frozenset(range(len(table[0])) if states is None else states): 0}
    todo = list(found)
    for current in todo:
        for letter in range(len(table)):
            following = careful_image(table, current, [letter])
            if following is not None and following not in found:
                found[following] = found[current] + 1
                todo.append(following)
    return found


def all_partial_tables(n, k=2):
    return [list(table) for table in product(product(range(-1, n), repeat=n), repeat=k)]
