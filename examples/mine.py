"""A correlation of one's own. `flowmap … --model examples/mine.py:mine` uses it."""

import flowmap as fm


def mine(
    sat: fm.Saturation, D: float, G: float, x: float, C: float = 0.023, n: float = 0.8
) -> float:
    Re = G * D / sat.mu_l * (1 - x + x * (sat.rho_l / sat.rho_v) ** 0.5)
    return C * Re**n * (sat.mu_l * sat.cp_l / sat.k_l) ** 0.4 * sat.k_l / D


if __name__ == "__main__":
    print(fm.condensation(fm.saturation("R22", T=313.15), D=8e-3, G=300, x=0.5, dT=4, model=mine))
