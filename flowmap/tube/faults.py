"""Why a duty cannot be met, in words."""

from flowmap._shared.errors import InputError
from flowmap._shared.quantities import quantity
from flowmap.properties.state import data_of
from flowmap.tube.problem import Path, Problem
from flowmap.tube.walls import HeatFlux, SecondaryFluid, WallTemperature
from flowmap_kernels.tube import section


def check_wall_side(problem: Problem) -> None:
    """Refuse a wall that is on the wrong side of saturation from the start, or is given in °C."""
    wall = problem.wall
    if isinstance(wall, HeatFlux):
        return
    name, T_outer = (
        ("wall", wall.T) if isinstance(wall, WallTemperature) else ("secondary fluid", wall.T_in)
    )
    T = problem.inlet.T_at(problem.x_in)
    if problem.sense * (T_outer - T) <= 0:
        side = "above" if problem.sense > 0 else "below"
        raise InputError(
            f"wall: for {problem.mode} the {name} must be {side} the saturation temperature, but "
            f"at the inlet (z = 0 m, x = {problem.x_in:g}) it is at {T_outer:.2f} K and the fluid "
            f"at {T:.2f} K. {quantity('T').hint(T_outer)}".strip()
        )
    if T_outer < T / 2:
        raise InputError(
            f"wall: the {name} at {T_outer:g} K is implausibly far below the fluid at {T:.2f} K. "
            f"{quantity('T').hint(T_outer)}".strip()
        )


def explain(problem: Problem, path: Path, fault: int) -> InputError:
    z, x, p, T, T_outer = (path[name][-1] for name in ("z", "x", "p", "T", "T_outer"))
    place = f"at z = {z:.4g} m (x = {x:.4g}, p = {p / 1e5:.4g} bar)"
    if fault == section.PINCH:
        secondary = isinstance(problem.wall, SecondaryFluid)
        other = "the secondary fluid" if secondary else "the wall"
        cure = "Raise its capacity_rate, widen" if secondary else "Widen"
        return InputError(
            f"The duty cannot be met: there is a pinch {place}, where the fluid is at {T:.2f} K "
            f"and {other} at {T_outer:.2f} K. {cure} the temperature difference, "
            "or ask for a smaller duty or length."
        )
    if fault == section.NO_PRESSURE:
        return InputError(
            f"The duty cannot be met: the pressure runs out {place}. The flow chokes, or leaves "
            "the fluid's saturation range. Lower G, or take a larger D."
        )
    if fault == section.WRONG_WAY:
        return InputError(
            f"The flow leaves the two-phase region {place}: the changing pressure moves the "
            "quality faster than the heat does. Lower G, or transfer more heat."
        )
    if fault == section.UNDEFINED:
        model, from_dT = problem.heat_model, not isinstance(problem.wall, HeatFlux)
        causes = model.why_no_value(from_dT)
        if lacking := data_of(problem.state(p * 0.999)).gaps:
            causes = [f"No source has {', '.join(lacking)} there; override it"]
        place += f", where dT is {abs(T_outer - T):.3g} K" if from_dT else ""
        lead = f"{model.name} or the friction model has no value {place}"
        return InputError(". ".join([lead, *causes]) + ".")
    return InputError(f"The march along the tube makes no headway {place}.")
