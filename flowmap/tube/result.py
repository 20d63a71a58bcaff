"""What sizing and rating give."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from math import pi
from typing import TYPE_CHECKING, Any

import numpy as np

from flowmap._shared.display import describe
from flowmap._shared.errors import warn
from flowmap._shared.numbers import frozen
from flowmap._shared.regime import Regime, regime_of
from flowmap.predict.evaluation import Breach, range_warning
from flowmap.properties.state import Saturation, data_of
from flowmap.tube.problem import Path, Problem
from flowmap.tube.walls import SecondaryFluid
from flowmap_kernels.answer import DRYOUT, MIST

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

UNITS = {
    **dict.fromkeys(("length", "z_dryout", "z_complete"), "m"),
    **dict.fromkeys(("p_out", "pressure_drop", "pressure_drop_friction"), "Pa"),
    "pressure_drop_acceleration": "Pa",
    "duty": "W",
    "h_mean": "W/m²K",
    "T_secondary_out": "K",
}


@dataclass(frozen=True, repr=False, eq=False)
class TubeResult:
    """The two-phase length of a tube, in SI.

    `pressure_drop` is the sum of its frictional and acceleration parts. `h_mean` is the duty over
    the wall's area and the mean dT. `z_dryout` and `x_dryout` say where dryout begins, and
    `z_complete` where a rated tube has finished condensing or evaporating; each is None if that
    does not happen.
    """

    mode: Any
    model: str
    friction_model: str | None
    length: float
    duty: float
    x_out: float
    p_out: float
    pressure_drop: float
    pressure_drop_friction: float
    pressure_drop_acceleration: float
    h_mean: float
    T_secondary_out: float | None
    z_dryout: float | None
    x_dryout: float | None
    z_complete: float | None
    in_range: bool
    range_known: bool
    _profile: dict[str, np.ndarray]
    _inlet: Saturation
    _D: float
    _G: float

    @classmethod
    def of(cls, problem: Problem, path: Path, x_end: float, z_end: float) -> "TubeResult":
        z, x, p = path["z"], np.clip(path["x"], 0, 1), path["p"]
        x[0], x[-1] = problem.x_in, x_end if abs(x[-1] - x_end) < 1e-10 else x[-1]
        codes, duty, wall = path["regime"].astype(np.uint8), problem.duty(path), problem.wall
        profile = {"z": z, "x": x, "p": p, **{name: path[name] for name in ("T", "h", "q")}}
        profile |= {"regime": regime_of(codes), "dT": path["q"] / path["h"]}
        T_secondary_out = None
        if isinstance(wall, SecondaryFluid):
            profile["T_secondary"] = path["T_outer"]
            T_secondary_out = float(path["T_outer"][0 if wall.counterflow else -1])
        dry = np.flatnonzero((codes == DRYOUT) | (codes == MIST))[: 1 if problem.sense > 0 else 0]
        friction, drop = float(path["total"][0] - path["total"][-1]), float(p[0] - p[-1])
        warnings = _range_warnings(problem, profile, path)
        warn(*warnings)
        return cls(
            mode=problem.mode,
            model=problem.heat_model.name,
            friction_model=problem.friction_entry.name if problem.friction_entry else None,
            length=float(z[-1]),
            duty=duty,
            x_out=float(x[-1]),
            p_out=float(p[-1]),
            pressure_drop=drop,
            pressure_drop_friction=friction,
            pressure_drop_acceleration=drop - friction,
            h_mean=float(duty / (pi * problem.D * path["dT_integral"][-1])),
            T_secondary_out=T_secondary_out,
            z_dryout=float(z[dry[0]]) if dry.size else None,
            x_dryout=float(x[dry[0]]) if dry.size else None,
            z_complete=float(z[-1]) if x[-1] == x_end and z_end < np.inf else None,
            in_range=not any(warnings),
            range_known=problem.heat_model.range_known,
            _profile={name: frozen(column) for name, column in profile.items()},
            _inlet=problem.inlet,
            _D=problem.D,
            _G=problem.G,
        )

    @property
    def profile(self) -> dict[str, np.ndarray]:
        """The columns `z x p T h q regime dT`, and `T_secondary` if there is one."""
        return dict(self._profile)

    @property
    def regime_lengths(self) -> Mapping[Regime, float]:
        """The length in each regime, in the order in which the flow meets them."""
        regimes, steps = self._profile["regime"][:-1], np.diff(self._profile["z"])
        return {regime: float(steps[regimes == regime].sum()) for regime in dict.fromkeys(regimes)}

    def to_dict(self) -> dict[str, Any]:
        """Every value but the profile."""
        names = [field.name for field in fields(self) if not field.name.startswith("_")]
        return {name: getattr(self, name) for name in [*names, "regime_lengths"]}

    def to_frame(self) -> "pd.DataFrame":
        """The profile."""
        import pandas as pd

        return pd.DataFrame(self._profile | {"regime": self._profile["regime"].astype(str)})

    def plot(self, figure: "Figure | None" = None) -> "Figure":
        """Draw the profiles over the shaded regimes, and the path on the flow map."""
        from flowmap.tube.plot import draw

        return draw(self, figure)

    def _summary(self) -> tuple[dict[str, Any], dict[str, str]]:
        """The values that apply, with a line for each regime's length, and their units."""
        values = {name: value for name, value in self.to_dict().items() if value is not None}
        lengths = {f"length in {regime}": z for regime, z in values.pop("regime_lengths").items()}
        return values | lengths, UNITS | dict.fromkeys(lengths, "m")

    def __repr__(self) -> str:
        return describe("Tube", *self._summary())


def _range_warnings(problem: Problem, profile: dict[str, np.ndarray], path: Path) -> list[str]:
    texts = []
    for k, column in enumerate(("heat_flags", "friction_flags")):
        flags = path[column].astype(np.int64)
        if k in problem.found and flags.max() > problem.found[k].plan.suspect:
            plan, data = problem.found[k].plan, data_of(problem.state(profile["p"]))
            arguments = problem.found[k].arguments | {n: profile[n] for n in ("x", "q", "dT")}
            breaches = [
                Breach(c, flags & f != 0)
                for f, c in plan.limits.causes.items()
                if (flags & f).any()
            ]
            where = (flags > plan.suspect, breaches, "points along the tube")
            texts.append(range_warning(plan, data, arguments, path["h"], *where))
    return texts
