"""`Exchanger`: a whole condenser or evaporator, through every zone."""

from copy import copy
from dataclasses import replace

from flowmap._shared.errors import InputError
from flowmap._shared.numbers import single, whole_number
from flowmap._shared.rectangle import Rectangle, area, size_in_mm
from flowmap._shared.types import HeatMode, ModelName
from flowmap.catalogue.enhancements import Enhancement, Oil
from flowmap.predict.case import Case
from flowmap.predict.time_fraction import TimeFraction
from flowmap.properties.names import FluidName
from flowmap.tube import rating
from flowmap.tube.call import Call
from flowmap.tube.circuit import Circuit
from flowmap.tube.ends import one_given, outlet, state_at_end
from flowmap.tube.models import TRIAL_X, USUAL_G, BoundModels
from flowmap.tube.report import exchanger_result
from flowmap.tube.result import ExchangerResult
from flowmap.tube.walls import Wall

OF_A_CALL = ("T", "p", "T_bubble", "T_dew", "G", "m_dot", "x_in", "T_in", "p_in", "subcooling")


class Exchanger:
    """A condenser or an evaporator of parallel `circuits`, to be sized or rated at any flow.

    It takes what `size_tube` takes about the fluid, the tube and the models. A `SecondaryFluid`'s
    capacity rate is the whole exchanger's. `void_model` gives the charge and the weight, and with
    `wet_wall`, vapour condenses on a cold wall while its core is still superheated. In an
    evaporator a liquid boils on a wall above its bubble point, unless `subcooled_boiling` is false.
    """

    def __init__(
        self,
        fluid: FluidName,
        *,
        mode: HeatMode,
        D: float | Rectangle,
        wall: Wall,
        circuits: int = 1,
        model: ModelName = None,
        map_model: ModelName = None,
        friction_model: ModelName = None,
        void_model: ModelName = None,
        time_fraction: TimeFraction | None = None,
        enhancement: Enhancement | None = None,
        oil: Oil | None = None,
        inclination_deg: float | None = None,
        roughness: float | None = None,
        wet_wall: bool = True,
        pressure_drop: bool = True,
        steps: int = 24,
        subcooled_boiling: bool | None = None,
        **options: object,
    ) -> None:
        if misplaced := sorted(options.keys() & OF_A_CALL):
            raise InputError(
                f"{misplaced[0]}: the flow and its state are given to size or to rate."
            )
        count = whole_number("circuits", circuits)
        options |= {"time_fraction": time_fraction, "oil": oil, "roughness": roughness}
        options |= {"enhancement": enhancement, "inclination_deg": inclination_deg}
        self._circuit = circuit = Circuit(
            fluid=fluid,
            asked=Case(mode, options, model, map_model, friction_model, void_model),
            D=D,
            wall=wall,
            pressure_drop=pressure_drop,
            steps=steps,
            zones=True,
            circuits=count,
            wet_wall=wet_wall,
            subcooled_boiling=mode == "boiling" if subcooled_boiling is None else subcooled_boiling,
        )
        # A wrong setting is refused now, and not at the first call.
        BoundModels(circuit, circuit.usual_state, USUAL_G, TRIAL_X)

    def __repr__(self) -> str:
        c = self._circuit
        return f"<Exchanger: {c.mode} of {c.fluid} in {c.circuits} × ({size_in_mm(c.D)})>"

    def size(
        self,
        *,
        m_dot: float,
        p_in: float | None = None,
        p_out: float | None = None,
        T_sat_in: float | None = None,
        T_sat_out: float | None = None,
        x_in: float | None = None,
        T_in: float | None = None,
        i_in: float | None = None,
        x_out: float | None = None,
        T_out: float | None = None,
        i_out: float | None = None,
        subcooling: float | None = None,
        superheat: float | None = None,
    ) -> ExchangerResult:
        """The length of each circuit that takes the whole flow `m_dot`, in kg/s, to an outlet.

        Give one of `p_in`, `p_out`, `T_sat_in` and `T_sat_out`; one of `x_in`, `T_in` and the
        enthalpy `i_in`; and one of `x_out`, `T_out`, `i_out`, `subcooling` and `superheat`. For a
        blend, `T_sat` is the mean of the bubble and dew temperatures.
        """
        pressure = one_given(p_in=p_in, p_out=p_out, T_sat_in=T_sat_in, T_sat_out=T_sat_out)
        inlet = one_given(x_in=x_in, T_in=T_in, i_in=i_in)
        goal = one_given(
            x_out=x_out, T_out=T_out, i_out=i_out, subcooling=subcooling, superheat=superheat
        )
        circuit = self._circuit
        sat, G = (
            state_at_end(circuit, *pressure),
            single("m_dot", m_dot) / circuit.circuits / area(circuit.D),
        )
        end, bound = outlet(circuit, sat, *goal), BoundModels(circuit, sat, G, TRIAL_X)
        call = Call(circuit, bound, sat, pressure[0].endswith("_out"), inlet, end, goal)
        return exchanger_result(*call.solved(), end)

    def rate(
        self,
        *,
        L: float,
        m_dot: float | None = None,
        p_in: float | None = None,
        p_out: float | None = None,
        T_sat_in: float | None = None,
        T_sat_out: float | None = None,
        x_in: float | None = None,
        T_in: float | None = None,
        i_in: float | None = None,
        x_out: float | None = None,
        T_out: float | None = None,
        i_out: float | None = None,
        subcooling: float | None = None,
        superheat: float | None = None,
    ) -> ExchangerResult:
        """Circuits that are each `L` m long. The keywords are those of `size`.

        Give the inlet, and two of the flow, a pressure and an outlet. The third is found: the
        outlet of a given flow, the flow that holds a superheat, or the pressure that gives a
        subcooling. If there is none, the `InputError` says what can be reached.

        If the circuits are longer than any duty needs, the result has the pinch's duty and
        `z_pinch`, and there is a `RangeWarning`.
        """
        ends = {"m_dot": m_dot, "x_in": x_in, "T_in": T_in, "i_in": i_in}
        ends |= {"p_in": p_in, "p_out": p_out, "T_sat_in": T_sat_in, "T_sat_out": T_sat_out}
        ends |= {"x_out": x_out, "T_out": T_out, "i_out": i_out}
        ends |= {"subcooling": subcooling, "superheat": superheat}
        return exchanger_result(*rating.rate(self._circuit, L, ends))


def circuit_of(exchanger: Exchanger) -> Circuit:
    return exchanger._circuit


def with_wall(exchanger: Exchanger, wall: Wall) -> Exchanger:
    other = copy(exchanger)
    other._circuit = replace(exchanger._circuit, wall=wall)
    return other
