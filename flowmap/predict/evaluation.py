"""Run a request through its kernel."""

from typing import Any

import numpy as np

from flowmap._shared.errors import warn
from flowmap._shared.numbers import Inputs, Numbers, extremes, frozen
from flowmap._shared.regime import INVALID
from flowmap.predict.ranges import Range
from flowmap.predict.request import Request
from flowmap_kernels.engine.arrays import run
from flowmap_kernels.engine.program import Kernel


def run_masked(kernel: Kernel, arguments: dict[str, Numbers], inputs: Inputs) -> dict[str, Any]:
    """The kernel's outputs, as NaN and `invalid` at the points that are bad or missing."""
    return _masked(run(kernel, arguments, inputs.shape), inputs.unusable())


def _masked(outputs: dict[str, Any], unusable: Any) -> dict[str, Any]:
    if unusable is not None:
        for output in outputs.values():
            np.copyto(output, np.nan if output.dtype == float else INVALID, where=unusable)
    return outputs


class Evaluation:
    """The main outputs of one call, and the limits that it passes."""

    def __init__(self, request: Request, case: str) -> None:
        request.add_properties()
        self.request, self.case, model, inputs = request, case, request.model, request.inputs
        outputs = run(model._kernel, request.arguments, inputs.shape)
        if model.job not in ("map", "void_fraction"):
            self._refuse_undefined(outputs["value"])
        self.unusable = inputs.unusable()
        self.outputs = {name: frozen(v) for name, v in _masked(outputs, self.unusable).items()}
        self.range = Range(request, self.outputs, self.unusable)

    def _refuse_undefined(self, value: np.ndarray) -> None:
        least, greatest = extremes(value)
        if least > 0 and greatest < np.inf:
            return
        model, inputs, arguments = self.request.model, self.request.inputs, self.request.arguments
        undefined = ~((value > 0) & (value < np.inf))
        if (known := inputs.unusable()) is not None:
            undefined &= ~known
        causes = model._why_no_value("dT" in arguments)
        name = "dT" if causes and not model._undefined else "x"
        rule = ". ".join([f"{model.name} has no value here", *causes])
        inputs.refuse(undefined, name, arguments[name], rule)

    def warn(self) -> "Evaluation":
        warn(*self.request.inputs.doubts, self.range.warning(self.case))
        return self
