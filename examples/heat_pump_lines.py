"""An R290 heat pump's liquid line and suction line, each with a riser of 8 m, at two loads."""

import flowmap as fm

FULL_FLOW = 0.02  # kg/s
RISER_D = 0.014

bend = fm.Fitting(K=0.9)
liquid = fm.Line("R290", [fm.Pipe(L=3, D=6e-3), bend, fm.Pipe(L=8, D=6e-3, inclination_deg=90)])
suction = fm.Line(
    "R290", [fm.Pipe(L=3, D=0.018), bend, fm.Pipe(L=8, D=RISER_D, inclination_deg=90)]
)

for load in (1.0, 0.3):
    m_dot = load * FULL_FLOW
    print(f"At {load:.0%} load")

    for subcooling in (1, 5):
        r = liquid.rate(m_dot=m_dot, T_sat_in=318.15, T_in=318.15 - subcooling)
        fate = "stays liquid" if r.z_flash is None else f"flashes after {r.z_flash:.1f} m"
        print(
            f"  With {subcooling} K of subcooling the liquid loses {r.pressure_drop / 1e3:.0f} kPa"
            f" and {fate}. The line holds {r.charge * 1e3:.0f} g."
        )

    r = suction.rate(m_dot=m_dot, T_sat_in=273.15, T_in=283.15)
    least = fm.oil_return(fm.saturation("R290", T=273.15), D=RISER_D, rho_oil=960, superheat=10)
    print(
        f"  The suction line loses {r.pressure_drop / 1e3:.1f} kPa. Its riser has "
        f"{m_dot / least.m_dot:.1f} times the least flow that returns oil."
    )
print(least.note)
