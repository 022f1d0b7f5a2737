"""The command `draw`: finds a reset word, and saves a picture of it at work."""

from argparse import Namespace
from pathlib import Path

from .._automaton import Automaton
from .._completion import completed
from .._errors import LimitExceeded
from .answers import sentence, word_answer
from .files import STANDARD, read_file, refuse_overwriting, write_file
from .messages import Status, counted, printable, report

MAX_DRAWN_STATES = 200
MAX_DRAWN_LETTERS = 500
PICTURE_TYPES = ("svg", "png", "pdf")


def draw(options: Namespace) -> Status:
    stem = "automaton" if options.file == STANDARD else Path(options.file).stem
    output = options.output or f"{stem}-reset.svg"
    picture_type = "svg" if output == STANDARD else Path(output).suffix[1:].lower()
    refuse_overwriting(output, [options.file])
    if picture_type not in PICTURE_TYPES:
        raise ValueError(f"--output must end in .svg, .png or .pdf, and {output} does not")
    automaton = _chosen(read_file(options.file, options), options)
    try:
        if len(automaton.states) > MAX_DRAWN_STATES:
            raise ValueError(
                f"{len(automaton.states):,} states, but a picture holds {MAX_DRAWN_STATES} at most"
            )
        answer = word_answer(automaton, options)
        if (answer["length"] or 0) > MAX_DRAWN_LETTERS:
            advice = "" if options.shortest else "; --shortest may find one that fits"
            length = f"the reset word has {answer['length']:,} letters"
            raise ValueError(f"{length}, but a picture holds {MAX_DRAWN_LETTERS} at most{advice}")
    except (ValueError, LimitExceeded) as error:
        raise ValueError(f"{options.file}: {error}") from None
    if not answer["synchronizing"]:
        report("nothing to draw", f"{options.file}: {sentence(automaton, answer)}")
        return Status.NOT_SYNCHRONIZING

    from .picture import picture  # matplotlib is slow to load, and only this command needs it

    kind = "shortest reset word" if options.shortest else "reset word"
    title = f"A {kind} of {counted(answer['length'], 'letter')}"
    write_file(output, [picture(completed(automaton, options.partial), answer["word"], title, picture_type)])
    if output != STANDARD:
        print(f"{printable(output)}: {sentence(automaton, answer)}")
    return Status.OK


def _chosen(automata: list[Automaton], options: Namespace) -> Automaton:
    held = f"{options.file} holds {len(automata)} automat{'on' if len(automata) == 1 else 'a'}"
    if (options.index or 0) >= len(automata):
        raise ValueError(f"{held}, so --index must be below {len(automata)}")
    if options.index is None and len(automata) > 1:
        report("warning", f"{held}; the first is drawn, and --index chooses another")
    return automata[options.index or 0]
