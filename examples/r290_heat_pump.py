"""An R290 heat pump in TESPy: its exchangers are sized at a design point, and then rated off it."""

from tespy.components import Compressor, CycleCloser, Sink, Source, Valve
from tespy.connections import Connection
from tespy.networks import Network

import flowmap as fm
from flowmap.tespy import TubeExchanger

SHELL: dict = {"h_outer": 6e3, "D_outer": 9.5e-3, "k_wall": 390}
WATER_CP, M_DOT = 4180, 0.014

heating = fm.SecondaryFluid(T_in=303.15, capacity_rate=0.2 * WATER_CP, **SHELL)
well = fm.SecondaryFluid(T_in=285.15, capacity_rate=0.3 * WATER_CP, **SHELL)
hot = fm.Exchanger("R290", mode="condensation", D=8e-3, circuits=2, wall=heating)
cold = fm.Exchanger("R290", mode="boiling", D=8e-3, circuits=2, wall=well)
hot_design = hot.size(m_dot=M_DOT, T_sat_in=315.15, T_in=331.15, subcooling=5)
cold_design = cold.size(m_dot=M_DOT, T_sat_out=275.15, i_in=hot_design.i_out, superheat=5)

condenser = TubeExchanger("condenser", exchanger=hot, L=hot_design.length, pr2=1)
evaporator = TubeExchanger("evaporator", exchanger=cold, L=cold_design.length, pr1=1)
compressor, valve, closer = Compressor("compressor", eta_s=0.7), Valve("valve"), CycleCloser("loop")

suction = Connection(evaporator, "out2", closer, "in1", p0=cold_design.p_out, h0=cold_design.i_out)
intake = Connection(closer, "out1", compressor, "in1", fluid={"R290": 1}, m=M_DOT)
discharge = Connection(compressor, "out1", condenser, "in1", p0=hot_design.p_in, h0=hot_design.i_in)
liquid = Connection(condenser, "out1", valve, "in1", p0=hot_design.p_out, h0=hot_design.i_out)
feed = Connection(valve, "out1", evaporator, "in2", p0=cold_design.p_in, h0=cold_design.i_in)
suction.set_attr(td_dew=5)
liquid.set_attr(td_bubble=5)
water = {"fluid": {"water": 1}, "p": 2e5}
load = Connection(Source("return"), "out1", condenser, "in2", m=0.2, T=303.15, **water)
source = Connection(Source("well"), "out1", evaporator, "in1", m=0.3, T=285.15, **water)

network = Network(iterinfo=False)
network.add_conns(suction, intake, discharge, liquid, feed, load, source)
network.add_conns(
    Connection(condenser, "out2", Sink("supply"), "in1"),
    Connection(evaporator, "out1", Sink("drain"), "in1"),
)

print(f"Each circuit: {hot_design.length:.2f} m to condense, {cold_design.length:.2f} m to boil")
print("point             heat [W]   COP  charge in the exchangers [g]")
points = {
    "design": (M_DOT, 303.15, 285.15),
    "hotter return": (M_DOT, 313.15, 285.15),
    "colder well": (M_DOT, 303.15, 281.15),
    "part load": (0.7 * M_DOT, 303.15, 285.15),
}
for name, (m_dot, T_return, T_well) in points.items():
    intake.set_attr(m=m_dot)
    load.set_attr(T=T_return)
    source.set_attr(T=T_well)
    network.solve("design")
    network.assert_convergence()
    assert condenser.result and evaporator.result
    heat, charge = condenser.result.duty, condenser.result.charge + evaporator.result.charge
    print(f"{name:<17} {heat:8.0f}  {heat / compressor.P.val_SI:4.2f}  {charge * 1e3:.0f}")
