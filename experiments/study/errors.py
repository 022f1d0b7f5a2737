"""How the commands fail: one line that names the cause, and no traceback."""

import sys
from collections.abc import Callable

from fado_synch import LimitExceeded


class StudyError(Exception):
    """A fault that the user can put right. The message is one line."""


def exit_status(command: str, work: Callable[[], None]) -> int:
    """Do the work of a command, and turn what can be foreseen into a line and a status."""
    try:
        work()
    except KeyboardInterrupt:
        print(f"{command}: interrupted; the same command goes on from its checkpoint", file=sys.stderr)
        return 130
    except (StudyError, LimitExceeded, OSError, MemoryError) as error:
        print(f"{command}: error: {str(error) or 'out of memory'}", file=sys.stderr)
        return 1
    return 0
