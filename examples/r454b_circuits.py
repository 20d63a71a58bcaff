"""How many circuits should 72 m of finned R454B evaporator have, at a fixed suction pressure?

Few circuits lose their temperature difference to friction, and many have a low coefficient.
"""

from scipy.optimize import brentq

import flowmap as fm

air = fm.CrossFlow(T_in=290.15, capacity_rate_per_m=30, conductance_per_m=16)
suction = fm.saturation("R454B", T_dew=276.15).p


def fed_for_superheat(circuits: int) -> fm.ExchangerResult:
    """The expansion valve finds the flow that leaves 5 K of superheat."""
    coil = fm.Exchanger("R454B", mode="boiling", D=8e-3, circuits=circuits, wall=air)

    def rated(m_dot: float) -> fm.ExchangerResult:
        return coil.rate(L=72 / circuits, m_dot=m_dot, p_out=suction, x_in=0.22)

    return rated(brentq(lambda m_dot: rated(m_dot).superheat - 5, 0.032, 0.06, rtol=1e-5))


results = {circuits: fed_for_superheat(circuits) for circuits in (2, 3, 4, 5, 6)}
print("circuits  duty [W]  pressure drop [kPa]  charge [g]")
for circuits, r in results.items():
    print(f"{circuits:8}  {r.duty:8.0f}  {r.pressure_drop / 1e3:19.1f}  {r.charge * 1e3:10.0f}")
print(f"The duty is greatest with {max(results, key=lambda n: results[n].duty)} circuits.")
