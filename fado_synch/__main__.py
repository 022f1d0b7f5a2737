"""`python -m fado_synch` is the command `fado-synch`."""

import sys

from ._cli import main

if __name__ == "__main__":
    sys.exit(main())
