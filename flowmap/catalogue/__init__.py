"""One data-only entry for each model. Dispatch, range flags, errors and docs all come from them."""

from flowmap._shared.errors import InputError, did_you_mean, listed, one_of
from flowmap.catalogue import boiling, condensation, friction, maps
from flowmap.catalogue.entry import Model

ENTRIES = (*maps.MAPS, *condensation.MODELS, *boiling.MODELS, *friction.MODELS, *maps.VOID)
JOBS = {job: {m.name: m for m in ENTRIES if m.job == job} for job in {m.job: 0 for m in ENTRIES}}
MODES = ("condensation", "boiling", "adiabatic")


def models(job: str | None = None) -> list[Model]:
    """The catalogue's entries, or those for one job.

    The jobs are `map`, `condensation`, `boiling`, `pressure_gradient` and `void_fraction`. An entry
    has `name`, `job`, `summary`, `reference`, `checked`, `range`, `properties` and `tubes`.
    """
    return list(ENTRIES if job is None else JOBS[one_of("job", job, JOBS)].values())


def entry(job: str, name: str) -> Model:
    if isinstance(name, str) and name in JOBS[job]:
        return JOBS[job][name]
    elsewhere = [m.job for m in ENTRIES if m.name == name]
    hint = f" It is a {listed(elsewhere)} model." if elsewhere else did_you_mean(name, JOBS[job])
    raise InputError(
        f"model = {name!r}: there is no such {job} model.{hint} "
        f"The choices are {listed(JOBS[job])}."
    )


def choose(job: str, name: str | None, case: str, fluid: str | None) -> Model:
    """The model `name`, or the default. `case` is the kind of tube or, for a map, the mode."""
    fitting = [m for m in JOBS[job].values() if case in m._fits]
    what = f"{case} flow" if job == "map" else f"a {case} tube"
    if not fitting:
        raise InputError(f"enhancement: there is no {job} model for {what} yet.")
    if name is None:
        defaults = [m for m in fitting if case in m._default_for]
        special = [m for m in fitting if m._default_for_fluid and fluid in m._fluids]
        return (special if case != "adiabatic" and special else defaults)[0]
    model = entry(job, name)
    if model not in fitting:
        raise InputError(
            f"model = {name!r} does not fit {what}. "
            f"Those that do: {listed(m.name for m in fitting)}."
        )
    return model
