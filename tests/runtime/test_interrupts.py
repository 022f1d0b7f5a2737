"""Ctrl-C is always a KeyboardInterrupt, and never a crash.

Numba runs Python code to take a random generator into a kernel, and to give back a named tuple or a member
of an enumeration. If Ctrl-C arrives in that code, numba goes on with a null pointer.
"""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import fado_synch

PACKAGE = Path(fado_synch.__file__).parent


def names_in(*nodes):
    found = [each for node in nodes if node is not None for each in ast.walk(node)]
    return {each.id for each in found if isinstance(each, ast.Name)} | {
        each.attr for each in found if isinstance(each, ast.Attribute)
    }


def is_kernel(node):
    return isinstance(node, ast.FunctionDef) and names_in(*node.decorator_list) & {
        "kernel",
        "lean",
        "inlined",
    }


def used_by_python(node):
    """The names that code outside kernels uses. `kernel.py_func` is plain Python, and so is no use of it."""
    if isinstance(node, ast.Attribute):
        if node.attr not in ("py_func", "__wrapped__"):
            yield node.attr
            yield from used_by_python(node.value)
    elif isinstance(node, ast.Name):
        yield node.id
    elif not is_kernel(node):
        for child in ast.iter_child_nodes(node):
            yield from used_by_python(child)


def unsafe_kernels(sources):
    """Those that Python calls, and whose annotations name or may hide one of the types above."""
    modules = [ast.parse(source) for source in sources]
    nodes = [node for module in modules for node in ast.walk(module)]
    classes = [node for node in nodes if isinstance(node, ast.ClassDef)]
    built = {each.name for each in classes if names_in(*each.bases) & {"NamedTuple", "Enum"}}
    aliases = [
        node for node in nodes if isinstance(node, ast.Assign) and isinstance(node.value, ast.Subscript)
    ]
    built |= names_in(*(each.targets[0] for each in aliases if names_in(each.value) & {*built, "Any"}))
    risky = {
        node.name
        for node in filter(is_kernel, nodes)
        if names_in(node.returns) & built or "Generator" in names_in(node.args)
    }
    found = set()
    for module in modules:
        imported = [each for each in ast.walk(module) if isinstance(each, ast.alias)]
        real_names = {each.asname or each.name: each.name for each in imported}
        plain = {
            each.name for each in module.body if isinstance(each, ast.FunctionDef) and not is_kernel(each)
        }
        found |= {real_names.get(name, name) for name in set(used_by_python(module)) - plain} & risky
    return found


def test_python_calls_no_kernel_that_ctrl_c_can_crash():
    assert not unsafe_kernels(path.read_text("utf-8") for path in PACKAGE.rglob("*.py"))


@pytest.mark.parametrize(
    ("signature", "use", "unsafe"),
    [
        ("() -> Pair", "def f(): return make()", True),
        ("() -> tuple[int, Pair]", "def f(): return partial(module.make)", True),
        ("() -> Side", "Side = tuple[Any, ...]\nmake()", True),
        ("() -> Pair", "from .a import make as other\nother()", True),
        ("(rng: np.random.Generator) -> int", "make(rng)", True),
        ("() -> Pair", "@lean\ndef f(): return make()", False),
        ("() -> Pair", "make.py_func()", False),
        ("(pair: Pair) -> tuple[int, int]", "make(pair)", False),
    ],
)
def test_such_a_kernel_is_found(signature, use, unsafe):
    source = f"class Pair(NamedTuple): pass\n@kernel\ndef make{signature}: pass"
    assert bool(unsafe_kernels([source, use])) == unsafe


PROGRAM = """
import itertools, random, signal, sys
import numpy as np
import fado_synch as s
from fado_synch._runtime import interpreted

interpreted.seconds_left = 0
tables = [table for table in s.random_tables(100, count=20, seed=0) if s.is_synchronizing(table)]
call, signal_count, delays = eval(f"lambda t: {sys.argv[1]}"), int(sys.argv[2]), random.Random(0)
list(map(call, tables))
signal.signal(signal.SIGALRM, signal.default_int_handler)
for _ in range(signal_count):
    try:
        signal.setitimer(signal.ITIMER_REAL, delays.uniform(0.0002, 0.003), 1)
        for table in itertools.cycle(tables):
            call(table)
    except KeyboardInterrupt:
        signal.setitimer(signal.ITIMER_REAL, 0)
print(call(tables[0]) is not None)
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="needs a timer that sends a signal")
@pytest.mark.parametrize(
    "call",
    [
        "s.synchronizing_word(t)",
        "s.synchronizing_word(t, 'fast')",
        "s.synchronizing_word(t % 30, 'shortest', subset=range(30))",
        "s.rank(s.families.f_series(100))",
        "s.linear_part(t)",
        "s.homing_word(s.Automaton(t, outputs=t % 2))",
        "s.canonical_table(t)",
        "s.random_tables(100, 2, 5, 'nonisomorphic')",
        "s.measure_batch(s.random_tables(7, 2, 5, 'eulerian'), 'avoiding')",
    ],
)
def test_two_thousand_interrupts(call):
    done = subprocess.run([sys.executable, "-c", PROGRAM, call, "2000"], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "True\n"), done.stderr
