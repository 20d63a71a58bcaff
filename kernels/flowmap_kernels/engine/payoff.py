"""Compile only when it pays.

A function that is in the cache is used. Any other is interpreted, until the points that it has
done and is about to do would take as long as compiling it. That costs at most about twice what
the best choice would have. Points are counted, and not seconds, so that a busy machine makes
the same choices as an idle one.
"""

from collections.abc import Callable, Sequence
from typing import Any, Final, Generic, TypeVar, cast

from flowmap_kernels.engine import compiler, jit
from flowmap_kernels.engine.tally import tally_of

F = TypeVar("F", bound=Callable[..., object], covariant=True)

# Both costs grow with a kernel's size, so one number of points serves for all.
USUAL_POINTS = 45_000
FIRST_POINTS = 45_000  # more for a process's first function, with which Numba itself starts


def pays(functions: Sequence[jit.Function], points: int, limit: int = USUAL_POINTS) -> bool:
    """Whether to run `functions` as machine code, with `points` to come. They share the tally of
    the first."""
    if jit.asked_to_interpret() or jit.setting() == "never":
        return False
    if jit.setting() == "auto" and not all(map(compiler.is_ready, functions)):
        limit += 0 if compiler.has_started() else FIRST_POINTS
        if tally_of(functions[0].__name__).points + points <= limit:
            return False
    return not jit.numba_is_disabled()


def count(function: jit.Function, points: int) -> None:
    """Note points that were interpreted, unless that was asked for."""
    if jit.setting() == "auto" and not jit.asked_to_interpret():
        tally_of(function.__name__).add(points)


class Routine(Generic[F]):
    """A function that Python calls with exactly the types of the `signature`."""

    def __init__(
        self, function: F, signature: str, limit: int = USUAL_POINTS, nogil: bool = True
    ) -> None:
        self.function: Final = function
        self._signature, self._limit, self._nogil = signature, limit, nogil
        self._machine_code: F | None = None

    def pays(self, points: int) -> bool:
        if self._machine_code is not None:
            return not jit.asked_to_interpret()
        return pays([self.function], points, self._limit)

    def compiled(self) -> F:
        if self._machine_code is None:
            self._machine_code = compiler.compiled(self.function, self._signature, self._nogil)
        return self._machine_code

    def for_points(self, points: int) -> F:
        """The form in which to run that many."""
        if self.pays(points):
            return self.compiled()
        count(self.function, points)
        return self.function


class kept_once_compiled(Generic[F]):
    """An attribute whose method gives a function of one point, and whether that is compiled.

    A compiled one is stored on the object, where finding it costs nothing. Until then each use
    asks again, and so counts its point.
    """

    def __init__(self, method: Callable[[Any], tuple[F, bool]]) -> None:
        self._method = method

    def __get__(self, owner: object, kind: type) -> F:
        if owner is None:
            return cast(F, self)
        function, is_compiled = self._method(owner)
        if is_compiled:
            vars(owner)[self._method.__name__] = function
        return function
