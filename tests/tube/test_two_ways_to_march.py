"""The march, interpreted and compiled, and on its way from the one to the other."""

import pytest
from pytest import approx

import flowmap as fm
from flowmap.tube import problem
from flowmap_kernels.engine.jit import interpreted

WATER = fm.SecondaryFluid(T_in=303.15, capacity_rate=400, h_outer=6e3, D_outer=9.5e-3, k_wall=390)


def mine(G, x):
    return 10 * G * (1 + x)


def sized(model):
    exchanger = fm.Exchanger("R290", mode="condensation", D=8e-3, wall=WATER, model=model, steps=10)
    found = exchanger.size(m_dot=0.007, T_sat_in=318.15, T_in=330, x_out=0.7)
    return found.length, found.pressure_drop, found.charge


@pytest.mark.parametrize("model", ["thome", mine])
def test_they_agree_also_if_the_march_is_compiled_halfway_through_a_call(model, monkeypatch):
    compiled = sized(model)
    with interpreted():
        assert sized(model) == approx(compiled, rel=1e-7)

    asked = []

    def pays_from_the_second_march(points):
        asked.append(points)
        return len(asked) > 2

    monkeypatch.setattr(problem.MARCH, "pays", pays_from_the_second_march)
    assert sized(model) == approx(compiled, rel=1e-7) and len(asked) == 3
