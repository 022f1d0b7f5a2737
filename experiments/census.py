"""Count all automata with n states and k letters by their reset threshold, and save the slowest."""

import argparse
import math
from collections.abc import Sequence

from .study import flags, summary
from .study.checkpoint import Checkpoint
from .study.classes import MOST_RENAMINGS, MOST_STATES
from .study.counting import count, open_pool
from .study.errors import exit_status, leave
from .study.files import check_writable, result_file, write_atomically
from .study.results import Row, to_csv
from .study.thresholds import COLUMNS, Census, census_rows, slowest_automata

_COMMAND = "python -m experiments.census"
_MOST_LETTERS = 14


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    parser = flags.Parser(_COMMAND, description=__doc__)
    add = parser.add_argument
    add("--n", type=flags.whole(1, MOST_STATES), nargs="+", action="extend", required=True, help="states")
    add("--k", type=flags.whole(1, _MOST_LETTERS), default=2, help="letters (default: 2)")
    add("--partial", choices=["careful"], help="include partial automata, and count careful words")
    flags.add_out_flag(parser)
    flags.add_worker_flags(parser)
    options = parser.parse_args(argv)
    if math.factorial(max(options.n)) * math.factorial(options.k) > MOST_RENAMINGS:
        parser.error(f"--n {max(options.n)} with --k {options.k} is out of reach: n! k! must be at most 2^40")
    cells = [Census(n, options.k, options.partial) for n in dict.fromkeys(options.n)]
    return exit_status(_COMMAND, lambda: _census(cells, options))


def _census(cells: list[Census], options: argparse.Namespace) -> None:
    out = flags.out_of(options, "census", f"-{options.partial}" if options.partial else "")
    examples = out.with_name(f"{out.stem}_slowest.txt")
    with result_file(out) as real:
        check_writable(examples)
        checkpoint = Checkpoint(real.with_name(f"{real.name}.checkpoint"), cells, 0)
        print("\n".join(_announcement(checkpoint, options)), flush=True)
        with open_pool(cells, options.jobs, options.scheduler) as pool:
            count(checkpoint, pool)
        rows = list(census_rows(checkpoint))
        write_atomically(out, to_csv(rows), earlier=real.parent)
        write_atomically(examples, slowest_automata(checkpoint), earlier=examples.parent)
        checkpoint.path.unlink(missing_ok=True)
    print(f"Wrote {out}, and the slowest automata to {examples}")
    for cell in cells:
        print(f"\n{cell.label}\n{_table([row for row in rows if row['n'] == cell.n])}")


def _announcement(checkpoint: Checkpoint[Census], options: argparse.Namespace) -> list[str]:
    lines = [f"{cell.label}: at least {cell.rough_classes:,} classes" for cell in checkpoint.cells]
    if done := sum(tally.chunks for tally in checkpoint.tallies):
        total = sum(cell.chunks for cell in checkpoint.cells)
        lines.append(f"Resuming from {checkpoint.path}: {done:,} of {total:,} chunks are done.")
    if warning := summary.days_ahead(checkpoint.rough_seconds_left(), flags.cores_of(options)):
        lines.append(warning + ("" if options.scheduler else " --scheduler shares the work among machines."))
    return lines


def _table(rows: list[Row]) -> str:
    total = {"threshold": "all"} | {column: sum(row[column] for row in rows) for column in COLUMNS}
    lines = [
        ["no word" if row["threshold"] is None else str(row["threshold"]), *(f"{row[c]:,}" for c in COLUMNS)]
        for row in (*rows, total)
    ]
    return summary.aligned([["threshold", *(column.replace("_", " ") for column in COLUMNS)], *lines])


if __name__ == "__main__":
    leave(main())
