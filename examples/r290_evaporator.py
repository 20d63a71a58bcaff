"""A propane evaporator that runs into dryout. Draws r290_evaporator.png."""

import flowmap as fm

wall = fm.HeatFlux(12e3)
tube = fm.size_tube("R290", mode="boiling", T=278.15, D=8e-3, G=200, x_in=0.2, x_out=1, wall=wall)
print(tube)
print(f"Dryout begins at {tube.z_dryout:.2f} m of {tube.length:.2f} m, at x = {tube.x_dryout:.2f}.")
tube.plot().savefig("r290_evaporator.png")
