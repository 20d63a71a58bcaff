"""A call's arguments, checked against the catalogue and made ready for the kernel."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from flowmap._shared.errors import InputError, did_you_mean, listed, one_of
from flowmap._shared.numbers import Inputs, Numbers, extremes, frozen
from flowmap.catalogue import JOBS
from flowmap.catalogue.entry import Model, Option
from flowmap.predict.enhancements import Enhancement, Oil
from flowmap.predict.time_fraction import add_time_fraction
from flowmap.properties import binary
from flowmap.properties.state import PROPERTIES, Saturation


@dataclass
class Request:
    model: Model
    sat: Saturation
    inputs: Inputs
    arguments: dict[str, Numbers] = field(default_factory=dict)
    unmeasured: Any = None  # the points outside a measured map of the time fraction

    def __post_init__(self) -> None:
        self.inputs.join("the Saturation", self.sat._shape, self.sat._inputs.index)

    def add(self, name: str, value: Numbers, like: str | None = None, **bounds: Any) -> Numbers:
        self.arguments[name] = self.inputs.add(name, value, like, **bounds)
        return self.arguments[name]

    def require(self, argument: str, keyword: str) -> None:
        """Refuse `keyword` if this model's kernel has no `argument` to honour it with."""
        model = self.model
        if not model._takes(argument):
            able = [m.name for m in JOBS[model.job].values() if m._takes(argument)]
            raise InputError(f"{model.name} cannot use {keyword}; {listed(able)} can.")

    def add_heat_flux(self, q: Numbers) -> None:
        """For a map or a friction model, to which 0 means adiabatic flow."""
        if q is not None:
            self.require("q", "q")
            self.add("q", q, ends="[)")
        elif self.model._takes("q"):
            self.arguments["q"] = 0.0

    def add_options(self, given: dict[str, Any]) -> None:
        options = {option.name: option for option in self.model._options}
        for name in given.keys() - options.keys():
            raise InputError(self._unknown(name))
        lacking = []
        for name, option in options.items():
            value = given.get(name)
            if option.choices:
                self._add_choice(option, value)
            elif value is not None:
                self.add(name, value)
            elif (default := self._default(option)) is not None:
                self.arguments[name] = default
            elif option.required:
                lacking.append(f"{name} ({option.meaning})")
        if lacking:
            fluid = self.sat.fluid or "this fluid"
            raise InputError(f"For {fluid}, {self.model.name} needs the option {listed(lacking)}.")

    def _unknown(self, name: str) -> str:
        model, own = self.model, [option.name for option in self.model._options]
        owners = [
            m.name for m in JOBS[model.job].values() if any(o.name == name for o in m._options)
        ]
        if owners:
            return f"{model.name} cannot use {name}; {listed(owners)} can."
        if name in PROPERTIES:
            return f"{name} is a property: give it to fm.saturation, not to the model."
        common = ["dT", "time_fraction", "enhancement", "glide_correction", "model", "invalid"]
        has = f"Its options are {listed(own)}." if own else "It has no options."
        return f"{model.name} has no argument {name}.{did_you_mean(name, own + common)} {has}"

    def _default(self, option: Option) -> float | None:
        if option.for_hydrocarbons is not None and self.sat._is_hydrocarbon:
            return option.for_hydrocarbons
        return option.by_fluid.get(self.sat._name or "", option.default)

    def _add_choice(self, option: Option, value: Any) -> None:
        if value is None or one_of(option.name, value, option.choices) == option.choices[0]:
            return
        if option.needs and option.needs not in self.arguments:
            raise InputError(f"{option.name} = {value!r} needs {option.needs} to be given.")
        self.arguments[option.name] = float(option.choices.index(value))

    def add_enhancement(self, enhancement: Enhancement | None) -> None:
        if enhancement is not None:
            for name, value in vars(enhancement).items():
                self.add(name, value)
            enhancement._check_fit(self.arguments["D"], self.inputs)

    def add_oil(self, oil: Oil | None) -> None:
        if oil is None:
            return
        if not self.model._takes("oil_fraction"):
            raise InputError("oil: there is no model of oil in condensation; it is for boiling.")
        if not isinstance(oil, Oil):
            raise InputError(f"oil = {oil!r:.60}: must be fm.Oil(fraction=, viscosity=).")
        if not np.any(oil.fraction) and not np.ndim(oil.fraction):
            return
        w0, x = self.add("oil_fraction", oil.fraction, "fraction"), self.arguments["x"]
        self.add("oil_viscosity", oil.viscosity, "viscosity")
        rule = "must be below 1 − the oil's fraction, since the oil stays liquid"
        self.inputs.refuse(x >= 1 - w0, "x", x, rule)

    def add_time_fraction(self, given: Any) -> None:
        if given is not None:
            self.require("tf", "time_fraction")
            G, x = self.arguments["G"], self.arguments["x"]
            arguments, self.unmeasured = add_time_fraction(given, self.inputs, G, x)
            self.arguments |= arguments

    def add_glide(self, correct: bool) -> None:
        if not isinstance(correct, bool | np.bool_):
            raise InputError(f"glide_correction = {correct!r:.60}: must be True or False.")
        glide = self.sat._values["glide"]
        if not correct or extremes(glide) == (0, 0):
            return
        if "glide" in self.model._needs_with:
            self.arguments |= self.sat._lend(("glide",), self.inputs, self.model.name)
        if self.model._takes("Theta") and binary.is_binary(self.sat) and np.any(glide > 1):
            y_gap, Theta = binary.local_composition(
                self.sat, np.clip(self.arguments["x"], 0.01, 0.99)
            )
            # The zeotrope factor does not tend to 1 as the glide vanishes, so it stops at 1 K.
            self.arguments |= {"y_gap": y_gap, "Theta": frozen(np.where(glide > 1, Theta, 0.0))}

    def needed_properties(self) -> tuple[str, ...]:
        names = self.model.properties
        for argument, more in self.model._needs_with.items():
            if argument in self.arguments and extremes(self.arguments[argument]) != (0, 0):
                names = tuple(dict.fromkeys((*names, *more.split())))
        return names

    def add_properties(self) -> None:
        self.arguments |= self.sat._lend(self.needed_properties(), self.inputs, self.model.name)
