"""Share fixed chunks of an array among threads."""

import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from flowmap_kernels.engine import jit

CHUNK = 51_200


def in_chunks(n: int, task: Callable[[int, int], None]) -> None:
    """Call `task(start, stop)` over `n` points. The chunks never depend on the thread count.

    Numba's own parallel loops are not safe both after a fork and under Python threads. Nor is a
    long-lived pool, so each call makes its own.
    """
    starts = range(0, n, CHUNK)
    stops = [min(start + CHUNK, n) for start in starts]
    serial = len(starts) < 2 or jit.interpreting()
    workers = 1 if serial else min(sys.modules["numba"].config.NUMBA_NUM_THREADS, len(starts))
    if workers == 1:
        for start, stop in zip(starts, stops, strict=True):
            task(start, stop)
        return
    pool = ThreadPoolExecutor(workers)
    try:
        list(pool.map(task, starts, stops))
    finally:
        pool.shutdown(cancel_futures=True)
