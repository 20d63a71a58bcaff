"""One data-only entry for each model. Dispatch, range flags, errors and docs all come from them."""

from flowmap._shared.errors import InputError, did_you_mean, listed
from flowmap.catalogue import boiling, condensation, friction, maps
from flowmap.catalogue.entry import Entry
from flowmap.catalogue.own import entry_of

ENTRIES = (*maps.MAPS, *condensation.MODELS, *boiling.MODELS, *friction.MODELS, *maps.VOID)
JOBS = {job: {m.name: m for m in ENTRIES if m.job == job} for job in {m.job: 0 for m in ENTRIES}}
HEAT_MODES = ("condensation", "boiling")
MODES = (*HEAT_MODES, "adiabatic")


def is_own(model: object) -> bool:
    """Whether it is the user's function, or a calibration."""
    return callable(model) or hasattr(model, "_entry")


def entry(job: str, name: object) -> Entry:
    if isinstance(name, Entry) and name.job == job:
        return name
    if isinstance(name, str) and name in JOBS[job]:
        return JOBS[job][name]
    if is_own(name):
        return entry_of(job, name)
    elsewhere = [m.job for m in ENTRIES if m.name == name]
    hint = f" It is a {listed(elsewhere)} model." if elsewhere else did_you_mean(name, JOBS[job])
    raise InputError(
        f"model = {name!r}: there is no such {job} model.{hint} "
        f"The choices are {listed(JOBS[job])}."
    )


def choose(job: str, name: object, case: str, fluid: str | None, inclined: bool = False) -> Entry:
    """The model `name`, or the default. `case` is the kind of tube or, for a map, the mode.

    `inclined` says that the call gives an inclination, whatever its value.
    """
    fitting = [m for m in JOBS[job].values() if case in m.fits]
    what = f"{case} flow" if job == "map" else f"a {case} tube"
    if not fitting and (name is None or isinstance(name, str)):
        raise InputError(f"enhancement: there is no {job} model for {what}.")
    if name is None and inclined and (able := [m for m in fitting if m.default_inclined]):
        return able[0]
    if name is None:
        defaults = [m for m in fitting if case in m.default_for]
        special = [m for m in fitting if m.default_for_fluid and fluid in m.fluids]
        return (special if case != "adiabatic" and special else defaults)[0]
    model = entry(job, name)
    if case not in model.fits:
        raise InputError(
            f"model = {model.name!r} does not fit {what}. "
            f"Those that do: {listed([m.name for m in fitting] or ['none'])}."
        )
    return model
