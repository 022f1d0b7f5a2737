import io

import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure

from fado_synch import Automaton, families, to_fado
from fado_synch._pictures import draw_word

CERNY = Automaton(families.cerny(3), "pqr", "ab")


def shown(axes):
    """The title, the letters and the counts of states left."""
    (top,) = axes.child_axes
    letters, counts = ("".join(label.get_text() for label in each.get_xticklabels()) for each in (top, axes))
    return top.get_xlabel(), letters, counts


def test_a_reset_word_on_a_new_figure():
    axes = draw_word(to_fado(CERNY), method="shortest")
    assert shown(axes) == ("A reset word of 4 letters", "abba", "32221")
    assert pyplot.fignum_exists(axes.figure.number)
    pyplot.close(axes.figure)


def test_any_word_on_the_given_axes():
    axes = Figure().add_subplot()
    assert draw_word(CERNY, iter("ba"), axes) is axes
    assert shown(axes) == ("A word of 2 letters that leaves 2 states", "ba", "332")
    strands = {(*curve[0], *curve[-1]) for curve in axes.collections[0].get_segments()}
    assert strands == {(0, 0, 1, 1), (0, 1, 1, 2), (0, 2, 1, 0), (1, 0, 2, 0), (1, 1, 2, 1), (1, 2, 2, 0)}


def test_a_subset_and_an_undefined_step():
    partial = Automaton(families.partial_cerny(3, 1), "pqr", "ab")
    axes = draw_word(partial, "a", Figure().add_subplot(), partial="careful")
    assert shown(axes)[0] == "A word of 1 letter, undefined (×) from 1 state"
    assert [line.get_ydata()[0] for line in axes.lines] == [1]
    axes = draw_word(CERNY, ax=Figure().add_subplot(), subset=iter("pr"), target="q", method="shortest")
    assert shown(axes) == ("A word of 2 letters that leaves 1 state", "ab", "211")


def test_names_are_never_mathematics():
    axes = draw_word(Automaton([[0, 0]], ["$\\no$", "\x1b"], ["$x^$"]), ax=Figure().add_subplot())
    axes.figure.savefig(io.BytesIO())
    assert [label.get_text() for label in axes.get_yticklabels()] == ["$\\no$", "\\x1b"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([[1, 0]],), "no reset word"),
        ((CERNY, "ac"), "unknown letter 'c'"),
        ((CERNY, "a" * 501), "holds 500"),
        ((families.cerny(201),), "holds 200"),
    ],
)
def test_a_refusal_leaves_no_figure(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        draw_word(*arguments)
    assert not pyplot.get_fignums()
