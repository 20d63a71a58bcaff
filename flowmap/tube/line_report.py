"""From a line's path to its result, its warnings, or the words for its fault."""

from math import inf

import numpy as np

from flowmap._shared.errors import listed, warn
from flowmap._shared.numbers import frozen
from flowmap._shared.regime import regime_of
from flowmap.tube.faults import TABLES
from flowmap.tube.line_path import LinePath, Passage
from flowmap.tube.line_result import LineResult
from flowmap.tube.parts import Fitting, Pipe
from flowmap.tube.regimes import ZONES, by_zone, length_where, stretches_of_rows
from flowmap_kernels.tube import setup
from flowmap_kernels.tube.setup import FRICTION, LIQUID, MAP, TWO_PHASE, VAPOUR, VOID

MOST_MACH = 0.5
SATURATED = 1e-9  # a quality below this is that of an inlet at its bubble point
_FLAGS = {FRICTION: "friction_flags", VOID: "void_flags", MAP: "map_flags"}


def _place(path: LinePath, k: int, row: int) -> str:
    passage = path.passages[k]
    z, x, p = (passage.path[name][row] for name in ("z", "x", "p"))
    kind = type(passage.part).__name__.lower()
    return (
        f"at z = {passage.start + z:.4g} m, in part {k + 1}, a {kind} (x = {x:.4g}, p = "
        f"{p / 1e5:.4g} bar)"
    )


def explain(path: LinePath) -> str:
    place, models = _place(path, len(path.passages) - 1, -1), path.passages[-1].problem.bound.models
    if path.fault == setup.NO_PRESSURE:
        return (
            f"The pressure runs out {place}. The flow chokes at the speed of sound, or leaves the "
            "fluid's saturation range. Lower the flow, or take a larger D."
        )
    if path.fault == setup.OFF_TABLE:
        return f"The fluid leaves its tables {place}. {TABLES}"
    if path.fault == setup.UNDEFINED:
        model = models.void if 0 <= path["dpdz"][-1] < inf else models.friction
        return ". ".join([f"{model.name} has no value {place}", *model.why_no_value(False)]) + "."
    return f"The march along the line makes no headway {place}."


def line_result(path: LinePath) -> LineResult:
    profile, first = _profile(path), path.passages[0].problem
    zone, models = _joined(path, "zone").astype(int), first.bound.models
    z, p, distance = profile["z"], profile["p"], float(path["distance"][-1])
    pipes = [passage for passage in path.passages if isinstance(passage.part, Pipe)]
    fittings = [passage for passage in path.passages if isinstance(passage.part, Fitting)]
    friction = _rise(pipes, "friction")
    weight = -_rise([pipe for pipe in pipes if pipe.problem.bore.sine], "total_pressure")
    weight -= _rise([pipe for pipe in pipes if pipe.problem.bore.sine], "friction")
    drop, in_fittings = float(p[0] - p[-1]), -_rise(fittings, "p") + 0.0

    breaches = [*_breaches(path, FRICTION), *_breaches(path, VOID), *_near_sonic(path)]
    of_the_map = _breaches(path, MAP)
    doubts = [doubt for passage in pipes for doubt in passage.problem.bound.doubts()]
    warn(*doubts, *breaches, *of_the_map, _unused_roughness(pipes))
    before = np.cumsum([0.0, *(passage.path["mass"][-1] for passage in path.passages[:-1])])
    mass = _joined(path, "mass") + before[profile["part"] - 1]
    return LineResult(
        fluid=path.inlet.fluid or "",
        friction_model=models.friction.name,
        void_model=models.void.name,
        map_model=models.map.name,
        length=float(z[-1]),
        p_in=float(p[0]),
        p_out=float(p[-1]),
        pressure_drop=drop,
        pressure_drop_friction=friction,
        pressure_drop_gravity=weight + 0.0,
        pressure_drop_acceleration=drop - friction - weight - in_fittings,
        pressure_drop_fittings=in_fittings,
        i_in=float(path["enthalpy"][0]),
        i_out=float(path["enthalpy"][-1]),
        x_out=float(profile["x"][-1]),
        T_out=float(profile["T"][-1]),
        subcooling=distance if zone[-1] == LIQUID else 0.0,
        superheat=distance if zone[-1] == VAPOUR else 0.0,
        charge=float(mass[-1]),
        z_flash=_z_flash(z, profile["x"]),
        zone_lengths=by_zone(zone, z),
        zone_charges=by_zone(zone, mass),
        in_range=not breaches,
        range_known=models.friction.range.known,
        map_in_range=not of_the_map,
        _profile={name: frozen(column) for name, column in profile.items()},
        _stretches=stretches_of_rows(z, profile["regime"]),
        _models=(models.friction, models.void, models.map),
    )


def _joined(path: LinePath, name: str) -> np.ndarray:
    return np.concatenate([passage.path[name] for passage in path.passages])


def _rise(passages: list[Passage], name: str) -> float:
    return float(sum(passage.path[name][-1] - passage.path[name][0] for passage in passages))


def _profile(path: LinePath) -> dict[str, np.ndarray]:
    passages = path.passages
    part = np.repeat(np.arange(len(passages)), [len(passage.path.rows) for passage in passages])
    z = _joined(path, "z") + np.array([passage.start for passage in passages])[part]
    sine = np.array([passage.problem.bore.sine for passage in passages])[part]
    p, zone = _joined(path, "p"), _joined(path, "zone").astype(int)
    regime = regime_of(_joined(path, "regime").astype(np.uint8))
    return {
        "z": z,
        "part": part + 1,
        "elevation": np.cumsum(sine * np.diff(z, prepend=0)),
        "G": np.array([passage.problem.bound.G for passage in passages])[part],
        "p": p + (path.inlet.p - p[0]),  # less the table's rounding error
        "T": _joined(path, "T"),
        "x": _joined(path, "x"),
        "zone": ZONES[zone],
        "regime": np.where(zone == TWO_PHASE, regime, ZONES.astype(object)[zone]),
        "void_fraction": _joined(path, "void"),
        "dpdz": _joined(path, "dpdz"),
    }


def _z_flash(z: np.ndarray, x: np.ndarray) -> float | None:
    """The last row before vapour first appears. The march puts one on the bubble point."""
    flashing = np.flatnonzero((x[:-1] <= SATURATED) & (x[1:] > SATURATED))
    if not flashing.size:
        return None
    liquid = np.flatnonzero(x[: flashing[0] + 1] < 0)
    return float(z[liquid[-1]]) if liquid.size else 0.0


def _breaches(path: LinePath, model: int) -> list[str]:
    """The warning about one of the march's models, if there is one."""
    passed: dict[str, dict[int, float]] = {}  # for each cause, its length in each pipe
    for number, passage in enumerate(path.passages, 1):
        plan = passage.problem.bound.evaluations[model].plan
        flags = passage.path[_FLAGS[model]].astype(np.int64)
        for flag, edge in plan.limits.edges.items() if flags.max() > plan.suspect else ():
            if length := length_where(flags & flag != 0, passage.path["z"]):
                passed.setdefault(edge.cause, {})[number] = length
    causes = [
        f"{cause} (over {sum(lengths.values()):.3g} m, in part {listed(lengths)})"
        for cause, lengths in passed.items()
    ]
    return [f"{plan.entry.title} is out of its range: {'; '.join(causes)}."] if causes else []


def _near_sonic(path: LinePath) -> list[str]:
    """The flow chokes where the momentum flux M grows as fast as the pressure falls. So −dM/dp is
    the square of its Mach number, in a vapour and in a flashing liquid alike."""
    for k, passage in enumerate(path.passages):
        p, rise = passage.path["p"], np.diff(passage.path["momentum"])
        distinct = np.abs(np.diff(p)) > 1e-7 * p[1:]
        squares = np.divide(-rise, np.diff(p), out=np.zeros(len(rise)), where=distinct)
        if (fast := np.flatnonzero(squares > MOST_MACH**2)).size:
            return [
                f"The flow passes {MOST_MACH:.0%} of its speed of sound {_place(path, k, fast[0])}"
                ". No model here covers that, and the kinetic energy is neglected."
            ]
    return []


def _unused_roughness(pipes: list[Passage]) -> str:
    friction = pipes[0].problem.bound.models.friction
    for pipe in pipes:
        is_rough_and_mixed = pipe.problem.bore.roughness > 0 and TWO_PHASE in pipe.path["zone"]
        if is_rough_and_mixed and "roughness" not in friction.keywords:
            return f"{friction.name} takes no roughness, so that counts in one phase alone."
    return ""
