"""The regime, h and the pressure gradient together, as the commands report them."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from flowmap import catalogue
from flowmap._shared.errors import InputError, collect_warnings, did_you_mean, listed
from flowmap._shared.numbers import Numbers
from flowmap.catalogue.entry import Model
from flowmap.predict.enhancements import Enhancement, Oil, tube_of
from flowmap.predict.heat import HEAT
from flowmap.predict.patterns import classify
from flowmap.predict.pressure import pressure_gradient
from flowmap.predict.results import Boiling, Classification, PressureGradient
from flowmap.properties.state import Saturation


class Survey(NamedTuple):
    pattern: Classification
    heat: Any  # a Condensation, a Boiling, or None where the inputs allow none
    friction: PressureGradient

    @property
    def results(self) -> list[Any]:
        return [result for result in self if result is not None]

    @property
    def _classifier(self) -> Any:
        """A boiling result knows of oil and of jumps, so its regime comes before the bare map's."""
        boils = isinstance(self.heat, Boiling) and self.pattern._entry._takes("q")
        return self.heat if boils else self.pattern

    @property
    def regime(self) -> Any:
        return self._classifier.regime

    @property
    def regime_code(self) -> Any:
        return self._classifier.regime_code


def check_options(options: dict[str, Any], models: list[Model]) -> None:
    """Refuse an option that none of `models` has."""
    known = list(dict.fromkeys(option.name for model in models for option in model._options))
    for name in options.keys() - set(known):
        choices = f"The options are {listed(known)}." if known else "They have no options."
        raise InputError(
            f"No model here has the option {name}.{did_you_mean(name, known)} {choices}"
        )


def own_options(model: Model, options: dict[str, Any]) -> dict[str, Any]:
    return {o.name: options[o.name] for o in model._options if o.name in options}


@dataclass
class Plan:
    """The models to use. `model` may name a heat transfer model or a map."""

    mode: str
    model: str | None = None
    friction_model: str | None = None
    time_fraction: Any = None
    enhancement: Enhancement | None = None
    oil: Oil | None = None
    glide_correction: bool = True
    options: dict[str, Any] = field(default_factory=dict)

    def survey(
        self, sat: Saturation, point: dict[str, Numbers], drive: dict[str, Numbers], invalid: str
    ) -> Survey:
        """`point` has D, G and x; `drive` has q or dT, or nothing."""
        tube = tube_of(self.enhancement)
        map_name = self.model if self.model in catalogue.JOBS["map"] else None
        chart = catalogue.choose("map", map_name, self.mode, sat._name)
        heat_model = self._heat_model(sat, bool(drive))
        check_options(self.options, [chart, *filter(None, [heat_model])])
        common: dict[str, Any] = point | {"invalid": invalid}

        heat, q = None, drive.get("q")
        if heat_model is not None:
            extras = {"time_fraction": self.time_fraction, "oil": self.oil}
            heat = HEAT[self.mode](
                sat, **common, **drive, model=heat_model.name, enhancement=self.enhancement,
                glide_correction=self.glide_correction, **own_options(heat_model, self.options),
                **{name: value for name, value in extras.items() if value is not None},
            )  # fmt: skip
            q = heat.q if drive else None
        elif self.time_fraction is not None:
            raise InputError("time_fraction is for h in condensation, which needs dT or q.")
        q = q if self.mode == "boiling" else None
        pattern = classify(
            sat, **common, q=q if chart._takes("q") else None, mode=self.mode, model=chart.name,
            **own_options(chart, self.options),
        )  # fmt: skip

        friction = catalogue.choose("pressure_gradient", self.friction_model, tube, None)
        gradient = pressure_gradient(
            sat, **common, q=q if friction._takes("q") else None, model=friction.name,
            enhancement=self.enhancement, oil=self.oil,
        )  # fmt: skip
        return Survey(pattern, heat, gradient)

    def check(
        self, sat: Saturation, point: dict[str, Numbers], drive: dict[str, Numbers]
    ) -> Survey:
        """The survey without its warnings, for callers that flag ranges in their own way."""
        with collect_warnings():
            return self.survey(sat, point, drive, "raise")

    def _heat_model(self, sat: Saturation, driven: bool) -> Model | None:
        is_map = self.model in catalogue.JOBS["map"]
        if self.mode not in HEAT:
            if driven:
                raise InputError("Adiabatic flow has no q or dT. Choose boiling or condensation.")
            if self.model is not None:
                catalogue.entry("map", self.model)
            return None
        name = None if is_map and self.model not in catalogue.JOBS[self.mode] else self.model
        name = None if is_map and not driven else name
        if not driven and name is None:
            return None
        model = catalogue.choose(self.mode, name, tube_of(self.enhancement), sat._name)
        # A user's own properties may be enough for the map alone.
        enough = sat._origin is not None or sat._values.keys() >= set(model.properties)
        return model if enough or name is not None else None
