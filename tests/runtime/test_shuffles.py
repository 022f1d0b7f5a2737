import os
import subprocess
import sys
from pathlib import Path

import numba
import numpy as np
import pytest
from numba.core.registry import cpu_target

from fado_synch._runtime.shuffles import LANES, SUPPORTED, load, look_up, store, vector_instructions


@pytest.mark.skipif(not SUPPORTED, reason="this processor has no vector look-up")
def test_the_look_up_reads_every_entry_of_a_table_of_any_size_in_every_lane():
    @numba.njit
    def looked_up(table, indices, size, found):
        store(found, 0, look_up(load(table, 0), load(indices, 0), size))

    rng, found = np.random.default_rng(0), np.empty(LANES, np.uint8)
    for size in range(1, LANES + 1):
        table, lanes = rng.permutation(256)[:LANES].astype(np.uint8), rng.permutation(LANES)
        for shift in range(size):
            indices = ((lanes + shift) % size).astype(np.uint8)
            looked_up(table, indices, size, found)
            assert np.array_equal(found, table[indices])


@pytest.mark.parametrize(
    ("triple", "features", "expected"),
    [
        ("x86_64-unknown-linux-gnu", "+avx2,+avx512bw,+avx512vbmi", "VBMI"),
        ("x86_64-pc-windows-msvc", "+avx2,+avx512bw,-avx512vbmi", "AVX2"),
        ("x86_64-unknown-linux-gnu", "+avx,-avx2", "none"),
        ("aarch64-unknown-linux-gnu", "+crc,+neon", "NEON"),
        ("arm64-apple-darwin23.0.0", "", "NEON"),
        ("powerpc64le-unknown-linux-gnu", "", "none"),
    ],
)
def test_the_back_end_follows_numbas_target(triple, features, expected, monkeypatch):
    monkeypatch.setattr(cpu_target.target_context.codegen(), "magic_tuple", lambda: (triple, "", features))
    assert vector_instructions() == expected


def digests(*arguments, **settings):
    command = [sys.executable, "-m", "tests.runtime.back_ends", *arguments]
    folder = Path(__file__).parents[2]
    return subprocess.check_output(command, cwd=folder, env=os.environ | settings, text=True).splitlines()


@pytest.fixture(scope="module")
def scalar_digests():
    name, *lines = digests(NUMBA_CPU_NAME="generic", NUMBA_CPU_FEATURES="")
    if name != "none":
        pytest.skip("every processor of this kind has the look-up")
    return lines


@pytest.mark.slow
def test_this_processor_answers_as_one_without_the_look_up(scalar_digests):
    assert digests() == [vector_instructions(), *scalar_digests]


@pytest.mark.slow
@pytest.mark.parametrize("back_end", ["VBMI", "AVX2", "NEON"])
def test_each_imitated_back_end_answers_as_a_processor_without_the_look_up(back_end, scalar_digests):
    assert digests(back_end) == [back_end, *scalar_digests]
