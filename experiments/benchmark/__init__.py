"""Measure speed and memory, each against a yardstick from the same run. Run it on an idle machine."""

from collections.abc import Sequence
from pathlib import Path

from ..study import flags
from ..study.errors import exit_status
from ..study.files import check_writable, locked, write_atomically
from ..study.results import to_csv

_COMMAND = "python -m experiments.benchmark"
SECTIONS = ("machine", "uniform", "letters", "memory", "structured", "calls", "study", "words", "reading")


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    parser = flags.Parser(_COMMAND, description=__doc__)
    flags.add_folder_flags(parser, "small sizes")
    parser.add_argument(
        "--only", nargs="+", action="extend", choices=SECTIONS, metavar="SECTION", help=", ".join(SECTIONS)
    )
    options = parser.parse_args(argv)
    out = flags.folder_of(options)
    sections = [section for section in SECTIONS if section in (options.only or SECTIONS)]
    return exit_status(_COMMAND, lambda: run_sections(sections, options.quick, out))


def run_sections(sections: Sequence[str], quick: bool, out: Path) -> None:
    # Each has `run(quick)`, which yields the rows of one CSV. --help need not wait for their imports.
    from . import calls, letters, machine, memory, reading, structured, study, uniform, words

    modules = dict(
        zip(SECTIONS, (machine, uniform, letters, memory, structured, calls, study, words, reading))
    )
    out.mkdir(parents=True, exist_ok=True)
    paths = {section: out / f"benchmark_{section}.csv" for section in sections}
    for path in paths.values():
        check_writable(path)
    for section, path in paths.items():
        print(f"{section}:", flush=True)
        rows = []
        for row in modules[section].run(quick):
            rows.append({key: _rounded(value) for key, value in row.items()})
            print(
                " ",
                *(f"{key}={value}" for key, value in rows[-1].items() if value not in ("", None)),
                flush=True,
            )
        with locked(path):
            write_atomically(path, to_csv(rows), earlier=out / "earlier")


def _rounded(value: object) -> object:
    return float(f"{value:.4g}") if isinstance(value, float) else value
