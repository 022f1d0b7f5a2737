import threading
import time

import numba
from numba.core.compiler_lock import global_compiler_lock

from fado_synch._runtime import clock


def test_an_alarm_waits_for_the_compiler():
    rung = threading.Event()
    with global_compiler_lock:
        before = clock.now()
        clock.alarm(0.01, rung.set)
        assert numba.njit(lambda: 7)() == 7  # takes the lock again
        assert not rung.wait(0.1) and clock.now() == before
    assert rung.wait(60) and clock.now() > before


def test_an_alarm_that_is_called_off_stays_silent():
    rung = []
    with global_compiler_lock:
        clock.alarm(0.01, lambda: rung.append(1)).set()
        time.sleep(0.1)
    time.sleep(0.05)
    assert not rung
