"""What shows only in a process of its own."""

import os
import signal
import subprocess
import sys

import pytest

from fado_synch import __version__

COMMAND = [sys.executable, "-m", "fado_synch"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes and signals")


def test_help_and_version_load_no_slow_library():
    script = """
import sys
from fado_synch._cli import main
for line in ("--version", "--help", "check -h", "word -h", "generate -h", "draw -h"):
    assert main(line.split()) == 0
assert not {"numba", "matplotlib", "FAdo"} & set(sys.modules)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith(f"fado-synch {__version__}\n") and "--max-length" in done.stdout


@posix_only
@pytest.mark.parametrize("interrupt", [False, True])
def test_a_closed_pipe_and_ctrl_c_are_quiet(interrupt):
    with subprocess.Popen(
        [*COMMAND, "generate", "cerny", "-n", "100000"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    ) as process:
        assert process.stdout.readline() == b"@DFA\n"
        if interrupt:
            process.send_signal(signal.SIGINT)
        else:
            process.stdout.close()
        assert process.stderr.read() == b""
        assert process.wait() == (-signal.SIGINT if interrupt else 141)


def test_a_terminal_without_accents_still_gets_the_answer():
    done = subprocess.run(
        [*COMMAND, "word", "-"],
        input="state,é\np,q\nq,q\n".encode("utf-16"),
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
    )
    assert (done.returncode, done.stdout.strip()) == (0, rb"-: reset word of length 1: \xe9")
