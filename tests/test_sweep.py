"""Lazy grids."""

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_array_equal

import flowmap as fm

GRID = {
    "T": [303.15, 313.15],
    "D": 8e-3,
    "G": np.linspace(50, 800, 7),
    "x": np.linspace(0, 1, 11),
    "dT": 5,
}


@pytest.fixture
def grid(monkeypatch):
    monkeypatch.setattr("flowmap._sweep.BLOCK", 40)
    return fm.sweep(fm.condensation, fluid=["R134a", {"R32": 0.3, "R134a": 0.7}], **GRID)


def test_a_sweep_is_lazy_labelled_and_right(grid):
    assert grid.h.dims == ("fluid", "T", "G", "x") and grid.h.data.npartitions == 12
    assert (grid.h.units, grid.G.units, grid.D.item()) == ("W/m**2/K", "kg/m**2/s", 8e-3)
    expected = fm.condensation(
        fm.saturation("R32/R134a (30/70)", T=313.15),
        D=8e-3,
        G=GRID["G"][:, None],
        x=GRID["x"],
        dT=5,
    )
    part = grid.sel(fluid="R32/R134a (30/70)", T=313.15)
    for name in ("h", "q", "regime_code", "in_range", "h_grav"):
        assert_array_equal(part[name], getattr(expected, name))


def test_a_cluster_of_two_processes_gives_the_same(grid):
    from dask.distributed import Client, LocalCluster

    local = grid.h.compute()
    cluster = LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    with cluster, Client(cluster):
        xr.testing.assert_identical(grid.h.compute(), local)


def test_zarr_gives_back_what_was_written(grid, tmp_path):
    grid.to_zarr(tmp_path / "grid.zarr", consolidated=False)
    xr.testing.assert_equal(xr.open_zarr(tmp_path / "grid.zarr", consolidated=False), grid)


def test_a_function_that_gives_a_plain_number():
    voids = fm.sweep(fm.void_fraction, fluid="R134a", T=313.15, G=300, x=[0, 1])
    assert list(voids.void_fraction.values) == [0, 1]


def test_bad_input_fails_before_anything_is_computed():
    with pytest.raises(fm.InputError, match="saturation range of R744"):
        fm.sweep(fm.condensation, fluid=["R134a", "CO2"], **GRID)
    partly = fm.sweep(fm.condensation, fluid="CO2", invalid="nan", **GRID)
    assert list(partly.h.isnull().all(["G", "x"]).values) == [False, True]
