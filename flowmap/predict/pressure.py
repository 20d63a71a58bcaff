"""Pressure gradients: friction, acceleration and gravity."""

from typing import Any

from flowmap import catalogue
from flowmap._shared.numbers import Inputs, Numbers
from flowmap.predict.enhancements import Enhancement, Oil, tube_of
from flowmap.predict.evaluation import Evaluation, run_masked
from flowmap.predict.request import Request
from flowmap.predict.results import PressureGradient
from flowmap.properties.state import Saturation, require_saturation
from flowmap_kernels import momentum
from flowmap_kernels.engine.program import Kernel

MOMENTUM_NEEDS = ("rho_l", "rho_v", "sigma")
_ACCELERATION, _GRAVITY = Kernel(momentum.acceleration_drop), Kernel(momentum.gravity_gradient)


def pressure_gradient(
    sat: Saturation,
    *,
    D: Numbers,
    G: Numbers,
    x: Numbers,
    q: Numbers = None,
    enhancement: Enhancement | None = None,
    oil: Oil | None = None,
    model: str | None = None,
    invalid: str = "raise",
    **options: Any,
) -> PressureGradient:
    """The frictional loss of pressure per length. The default is `muller_steinhagen_heck`."""
    request = friction_request(sat, model, D, G, x, q, enhancement, oil, invalid)
    request.add_options(options)
    return PressureGradient(Evaluation(request, tube_of(enhancement)).warn())


def friction_request(
    sat: Saturation,
    model: str | None,
    D: Numbers,
    G: Numbers,
    x: Numbers,
    q: Numbers,
    enhancement: Enhancement | None,
    oil: Oil | None,
    invalid: str,
) -> Request:
    entry = catalogue.choose("pressure_gradient", model, tube_of(enhancement), None)
    request = Request(entry, require_saturation(sat), Inputs(invalid))
    for name, value in (("D", D), ("G", G), ("x", x)):
        request.add(name, value)
    request.add_heat_flux(q)
    request.add_enhancement(enhancement)
    request.add_oil(oil)
    return request


def acceleration_pressure_drop(
    sat: Saturation, *, G: Numbers, x_in: Numbers, x_out: Numbers, invalid: str = "raise"
) -> Numbers:
    """The pressure in Pa that accelerates the flow from `x_in` to `x_out`; negative if it slows."""
    return _number(_ACCELERATION, sat, invalid, G=G, x_in=x_in, x_out=x_out)


def gravity_gradient(
    sat: Saturation, *, G: Numbers, x: Numbers, inclination_deg: Numbers, invalid: str = "raise"
) -> Numbers:
    """The loss of pressure to gravity in Pa/m. The inclination is positive for upward flow."""
    return _number(_GRAVITY, sat, invalid, G=G, x=x, inclination_deg=inclination_deg)


def _number(kernel: Kernel, sat: Saturation, invalid: str, **given: Numbers) -> Numbers:
    inputs = Inputs(invalid)
    arguments = require_saturation(sat)._lend(MOMENTUM_NEEDS, inputs, "The void fraction")
    arguments |= {name: inputs.add(name, value) for name, value in given.items()}
    value = run_masked(kernel, arguments, inputs)["value"]
    return value if value.ndim else float(value)
