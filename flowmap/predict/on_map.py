"""The flow pattern at the points of a call for h or for friction."""

import numpy as np

from flowmap._shared.numbers import frozen
from flowmap._shared.types import Codes, Real, Values
from flowmap.catalogue.entry import is_shared
from flowmap.catalogue.shared_limits import JUMPS
from flowmap.predict.arguments import ARRAY, Given, category
from flowmap.predict.choice import ModelSet
from flowmap.predict.evaluation import Evaluation, gather
from flowmap.predict.plan import plan_of
from flowmap_kernels.answer import DRYOUT

INSIDE = 1e-9  # how far a quality is kept from 0 and 1, for a map that needs both phases


def inside_two_phases(x: Real) -> Values:
    """`x`, with 0 and 1 moved a hair inwards. A quality beyond them stays, and is refused."""
    return frozen(np.where(x == 0, INSIDE, np.where(x == 1, 1 - INSIDE, x)))


def with_jumps_as_dryout(codes: Codes, model: Evaluation) -> Codes:
    """Where q/h jumps over dT, no heat flux shows the regime on the model's own map."""
    for breach in model.breaches:
        if breach.limit is JUMPS:
            return frozen(np.where(breach.mask, np.uint8(DRYOUT), np.uint8(codes)))
    return codes


def evaluate_map(model: Evaluation, models: ModelSet, q: Real | None, options: Given) -> Evaluation:
    """The map of `models` at the points of `model`, where the heat flux is `q`.

    The tube and the flow are those that the model has already converted and checked. A point that
    it could not use has no regime.
    """
    entry, mode = models.map, models.map_mode(heated=q is not None)
    known: dict[str, Values] = {**model.arguments, "x": inside_two_phases(model.arguments["x"])}
    given = {
        name: kind
        for name, kind in model.plan.form.given
        if is_shared(name) and name != "q" and name in entry.keywords
    }
    if "j_l" in known:
        given |= {name: category(known[name]) for name in ("G", "x")}
    given |= {name: category(value) for name, value in options.items()}
    if mode == "boiling" and entry.takes("q") and (q is not None or models.mode is None):
        known["q"], given["q"] = frozen(np.asarray(0.0 if q is None else q)), ARRAY

    form = model.plan.form._replace(
        job="map", model=entry, mode=mode, given=tuple(sorted(given.items())), behind_wall=False
    )
    plan, inputs = plan_of(form), model.inputs_at_same_points()
    arguments = gather(plan, model.data, options, inputs, known)
    return Evaluation(plan, model.data, arguments, inputs, model.axes)
