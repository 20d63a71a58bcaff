"""Heat transfer coefficients."""

from typing import Any, TypeVar

from flowmap import catalogue
from flowmap._shared.errors import InputError
from flowmap._shared.numbers import Inputs, Numbers, exactly_one
from flowmap.catalogue.entry import SMOOTH, Model
from flowmap.predict.enhancements import Enhancement, Oil, tube_of
from flowmap.predict.evaluation import Evaluation
from flowmap.predict.request import Request
from flowmap.predict.results import Boiling, Condensation, Result
from flowmap.predict.shortcut import Shortcut
from flowmap.properties.state import Saturation, require_saturation

R = TypeVar("R", bound=Result)


def condensation(
    sat: Saturation,
    *,
    D: Numbers,
    G: Numbers,
    x: Numbers,
    dT: Numbers = None,
    q: Numbers = None,
    time_fraction: Any = None,
    enhancement: Enhancement | None = None,
    glide_correction: bool = True,
    model: str | None = None,
    invalid: str = "raise",
    **options: Any,
) -> Condensation:
    """The local coefficient of condensation, given `dT` or `q`. The default model is `thome`.

    `time_fraction` blends `tf·h_shear + (1 − tf)·h_grav` in intermittent flow. It is a number, an
    array, a function `f(G, x)`, `"estimate"`, a `TimeFractionEstimate` or a `TimeFractionMap`.
    With `invalid="nan"`, a bad point gives NaN in place of an `InputError`.
    """
    if time_fraction is not None:
        options["time_fraction"] = time_fraction
    if enhancement is not None or glide_correction is not True or invalid != "raise":
        options.update(enhancement=enhancement, glide_correction=glide_correction, invalid=invalid)
    return _heat(Condensation, "condensation", sat, model, D, G, x, dT, q, options)


def boiling(
    sat: Saturation,
    *,
    D: Numbers,
    G: Numbers,
    x: Numbers,
    q: Numbers = None,
    dT: Numbers = None,
    enhancement: Enhancement | None = None,
    oil: Oil | None = None,
    glide_correction: bool = True,
    model: str | None = None,
    invalid: str = "raise",
    **options: Any,
) -> Boiling:
    """The local coefficient of flow boiling, given `q` or `dT`.

    The default model is `wojtan`, and `cheng` for CO2. Given `dT`, the answer is the one at the
    smallest heat flux that reaches it.
    """
    if oil is not None:
        options["oil"] = oil
    if enhancement is not None or glide_correction is not True or invalid != "raise":
        options.update(enhancement=enhancement, glide_correction=glide_correction, invalid=invalid)
    return _heat(Boiling, "boiling", sat, model, D, G, x, dT, q, options)


HEAT: dict[str, Any] = {"condensation": condensation, "boiling": boiling}


def _heat(
    kind: type[R],
    job: str,
    sat: Saturation,
    model: str | None,
    D: Numbers,
    G: Numbers,
    x: Numbers,
    dT: Numbers,
    q: Numbers,
    options: dict[str, Any],
) -> R:
    plain = not options and (dT is None) != (q is None)
    drive, value = ("dT", dT) if q is None else ("q", q)
    if plain:
        try:
            result = sat._shortcuts[job, model, drive](sat, D, G, x, value)
            if result is not None:
                return result
        except (KeyError, AttributeError, TypeError):
            pass  # a first call, or a bad one: the general way says which
    request = heat_request(job, sat, model, D=D, G=G, x=x, dT=dT, q=q, **options)
    evaluation = Evaluation(request, tube_of(options.get("enhancement"))).warn()
    if plain and Shortcut.can_follow(evaluation):
        sat._shortcuts[job, model, drive] = Shortcut(evaluation, kind, drive, _repeat)
    return kind(evaluation)


def _repeat(
    model: Model, sat: Saturation, D: float, G: float, x: float, drive: str, value: float
) -> Evaluation:
    drives: dict[str, Any] = {drive: value}
    return Evaluation(heat_request(model.job, sat, model.name, D=D, G=G, x=x, **drives), SMOOTH)


def heat_request(
    job: str,
    sat: Saturation,
    model: str | None,
    *,
    D: Numbers,
    G: Numbers,
    x: Numbers,
    dT: Numbers = None,
    q: Numbers = None,
    time_fraction: Any = None,
    enhancement: Enhancement | None = None,
    oil: Oil | None = None,
    glide_correction: bool = True,
    invalid: str = "raise",
    **options: Any,
) -> Request:
    entry = catalogue.choose(job, model, tube_of(enhancement), require_saturation(sat)._name)
    request = Request(entry, sat, Inputs(invalid))
    for name, value in (("D", D), ("G", G), ("x", x)):
        request.add(name, value)
    if dT is not None or q is not None:
        request.add(*exactly_one(dT=dT, q=q))
    elif entry._needs_drive and not options.keys() - {o.name for o in entry._options}:
        raise InputError(
            f"{entry.name} needs dT, the difference between the fluid and the wall in K, "
            "or q, the heat flux in W/m²."
        )
    request.add_options(options)
    request.add_enhancement(enhancement)
    request.add_oil(oil)
    request.add_time_fraction(time_fraction)
    request.add_glide(glide_correction)
    return request
