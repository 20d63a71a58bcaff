"""The quick way for a plain call on one point, as made inside other people's solvers.

It serves only points that need no error and no warning. Any other call takes the general way,
which runs the same compiled loop, and so gives the same bits.
"""

from collections.abc import Callable
from math import inf
from typing import Any

from flowmap._shared.quantities import quantity
from flowmap.predict.evaluation import Evaluation
from flowmap.predict.ranges import state_of
from flowmap.predict.results import Result
from flowmap_kernels.answer import JUMP
from flowmap_kernels.engine import jit
from flowmap_kernels.engine.point import bind, point_runner

_NUMBER = (float, int)


class Shortcut:
    """What a successful call has settled, for the next calls with the same state and model."""

    def __init__(
        self, first: Evaluation, kind: type[Result], drive: str, repeat: Callable[..., Evaluation]
    ) -> None:
        request = first.request
        self.kind, self.drive, self.repeat, self.model = kind, drive, repeat, request.model
        self.has_map = request.model._has_map
        self.state, self.glide = state_of(request.sat), request.sat._values["glide"]
        self.run, self.bound = point_runner(), tuple(bind(request.model._kernel, request.arguments))
        box = {name: quantity(name).ordinary for name in ("D", "G", "x", drive)}
        self.other_limits = []
        for limit in request.model._limits:
            if limit.measure is None and limit.name in box:
                low, high = box[limit.name]
                box[limit.name] = max(low, limit.bounds[0]), min(high, limit.bounds[1])
            elif limit.name != "p/p_crit":  # the first call was within that, at the same state
                self.other_limits.append((limit.value, *limit.bounds))
        self.box = tuple(bound for bounds in box.values() for bound in bounds)

    @staticmethod
    def can_follow(first: Evaluation) -> bool:
        plain = not (first.request.inputs.shape or first.range.breaches or jit.interpreting())
        return plain and first.unusable is None

    def __call__(self, sat: Any, D: Any, G: Any, x: Any, value: Any) -> Any:
        """The result, or None if the general way is needed."""
        numbers = isinstance(D, _NUMBER) and isinstance(G, _NUMBER) and isinstance(x, _NUMBER)
        if not (numbers and isinstance(value, _NUMBER)) or bool in (type(G), type(x), type(value)):
            return None
        D0, D1, G0, G1, x0, x1, v0, v1 = self.box
        if not (D0 <= D <= D1 and G0 <= G <= G1 and x0 <= x <= x1 and v0 <= value <= v1):
            return None
        h, regime, status = self.run(*self.bound, float(D), float(G), float(x), float(value))
        if not 0 < h < inf or status == JUMP:
            return None
        if self.other_limits:
            q, dT = (value, value / h) if self.drive == "q" else (h * value, value)
            point = {"D": D, "G": G, "x": x, "q": q, "dT": dT, "glide": self.glide}
            for measure, low, high in self.other_limits:
                measured = measure(self.state, point)
                if measured < low or measured > high:
                    return None
        result = object.__new__(self.kind)
        known = result.__dict__
        known["h"], known["_entry"], known["in_range"] = h, self.model, True
        known["_repeat"] = (self.repeat, self.model, sat, D, G, x, self.drive, value)
        if self.has_map:
            known["regime_code"] = regime
        return result
