"""Share fixed chunks of an array among threads."""

import sys
import threading
from collections.abc import Callable
from typing import TypeVar

from flowmap_kernels.engine import jit

T = TypeVar("T")
CHUNK = 51_200


def in_chunks(n: int, task: Callable[[int, int], T]) -> list[T]:
    """What `task(start, stop)` gives over `n` points, in any order.

    The chunks never depend on the thread count. Numba's own parallel loops are not safe both after
    a fork and under Python threads, and `concurrent.futures` refuses work once the main thread has
    ended. So each call starts plain threads, and works beside them.
    """
    if n <= CHUNK:
        return [task(0, n)]
    starts, results = iter(range(0, n, CHUNK)), []
    errors: list[BaseException] = []

    def work() -> None:
        try:
            for start in starts:
                if not errors:
                    results.append(task(start, min(start + CHUNK, n)))
        except BaseException as error:  # raised again by the calling thread
            errors.append(error)

    # Interpreted code holds the interpreter's lock, and so gains nothing from threads.
    numba = None if jit.asked_to_interpret() else sys.modules.get("numba")
    most = getattr(getattr(numba, "config", None), "NUMBA_NUM_THREADS", 1)
    helpers = []
    for _ in range(min(most, -(-n // CHUNK)) - 1):
        helper = threading.Thread(target=work)
        try:
            helper.start()
        except RuntimeError:  # Python 3.12 starts none after the main thread has ended
            break
        helpers.append(helper)
    work()
    for helper in helpers:
        helper.join()
    if errors:
        raise errors[0]
    return results
