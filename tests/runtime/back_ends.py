"""`python -m tests.runtime.back_ends` prints the back end, then a digest of each vector kernel's answers.

Given the name of a back end, it runs that one on any processor, with a plain loop for each instruction.
"""

import hashlib
import os
import sys
import tempfile

import numpy as np
from llvmlite import ir

SIZES = (2, 3, 5, 6, 7, 8, 9, 16, 17, 33, 64, 65, 100, 127, 128)


def instruction_as_loop(builder, name, result, *operands):
    """What the processors' manuals say of each look-up instruction."""
    from numba.core import cgutils

    kept = result(None)  # what a lane gets if its index is past the table
    if "permvar" in name or "vpermi2var" in name:
        table = [operands[0], *operands[2:]]
        at = builder.urem(operands[1], result(64 * len(table)))
    elif "pshuf" in name:  # each half reads its own 16 bytes, and a negative index none
        table = operands[:1]
        at = builder.or_(builder.and_(operands[1], result(0x8F)), result([0] * 16 + [16] * 16))
    elif "tbl" in name:
        *table, at = operands
    else:
        kept, *table, at = operands
    memory = cgutils.alloca_once_value(builder, cgutils.pack_array(builder, table))
    entries, found = builder.bitcast(memory, cgutils.voidptr_t), cgutils.alloca_once_value(builder, kept)
    with cgutils.for_range(builder, ir.IntType(64)(result.count)) as lane:
        index = builder.zext(builder.extract_element(at, lane.index), lane.index.type)
        with builder.if_then(builder.icmp_unsigned("<", index, index.type(len(table) * result.count))):
            entry = builder.load(builder.gep(entries, [index]))
            builder.store(builder.insert_element(builder.load(found), entry, lane.index), found)
    return builder.load(found)


def imitate(back_end):
    from fado_synch._runtime import shuffles

    call = shuffles.call_llvm
    shuffles.BACK_END, shuffles.SUPPORTED = back_end, True
    shuffles.call_llvm = lambda builder, name, *rest: (call if "reduce" in name else instruction_as_loop)(
        builder, name, *rest
    )


def batch(n, k):
    """Uniform tables, and ones with a permutation, with a long path, and with two sinks."""
    rng = np.random.default_rng([n, k])
    tables = rng.integers(n, size=(2000, k, n), dtype=np.int32)
    tables[:300, 0] = rng.permuted(np.tile(np.arange(n), (300, 1)), axis=1)
    tables[200:500, -1] = np.minimum(np.arange(n) + 1 + (rng.random((300, n)) < 1 / n), n - 1)
    tables[500:550, :, :2] = [0, 1]
    return tables


def digests():
    import fado_synch
    from fado_synch._core.tables import narrow
    from fado_synch._engine.first_stages import first_stages_small
    from fado_synch._runtime import shuffles

    yield shuffles.BACK_END
    for n in SIZES:
        for k in (1, 2, 3):
            tables = batch(n, k)
            keys = np.empty(len(tables), np.int64)
            first_stages_small(narrow(tables), keys)
            truth = fado_synch.is_synchronizing_batch(tables, "pairs")
            assert truth[keys == 0].all()
            answers = {"dead pairs": np.maximum(keys, 0), "linear part": fado_synch.linear_part_batch(tables)}
            if n <= 8:
                answers["thresholds"] = fado_synch.reset_threshold_batch(tables)
                tables[np.random.default_rng(n).random(tables.shape) < 0.5 / n] = -1
                answers["careful thresholds"] = fado_synch.reset_threshold_batch(tables, "careful")
            for name, values in answers.items():
                yield f"n = {n}, k = {k}, {name}: {hashlib.sha256(values.tobytes()).hexdigest()[:16]}"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        if sys.argv[1:]:
            os.environ["NUMBA_CACHE_DIR"] = folder  # the cache cannot tell these kernels from the real ones
            imitate(sys.argv[1])
        print(*digests(), sep="\n")
