"""The tables and the compiled kernels on disk, each in processes of its own."""

import os
import shutil
import subprocess
import sys

import numpy as np
from pytest import approx

import flowmap as fm
import flowmap_kernels
from flowmap_kernels.engine.cache import preferred_root, writable_folder

VOID = """import flowmap as fm
print(fm.void_fraction(fm.Saturation(rho_l=9, rho_v=1), x=0.5, model="homogeneous"))"""
STATE = ["-m", "flowmap", "fluids", "R410A", "-T", "300", "--json"]


def start(arguments, cache, **environment):
    environment = os.environ | {"FLOWMAP_CACHE_DIR": str(cache)} | environment
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen(
        [sys.executable, *arguments], env=environment, cwd=cache.parent, **pipes
    )


def finish(process):
    out, err = process.communicate(timeout=300)
    assert process.returncode == 0, err
    return out, err


def test_tables_are_built_side_by_side_reused_and_repaired(tmp_path):
    cache = tmp_path / "cache"
    first, second = map(finish, [start(STATE, cache), start(STATE, cache)])
    assert first[0] == second[0] and "Building" in first[1] + second[1]
    (table,) = cache.glob("tables/R410A*")
    assert len(list(cache.glob("tables/*"))) == 2
    assert all(array.dtype != object for array in np.load(table, allow_pickle=False).values())

    out, imports = finish(start(["-X", "importtime", *STATE], cache))
    assert out == first[0] and not any(
        f" {name}" in imports for name in ("CoolProp", "thermo", "numba", "Building")
    )

    damaged = bytearray(table.read_bytes())
    damaged[len(damaged) // 2] ^= 1
    table.write_bytes(damaged)
    out, err = finish(start(STATE, cache))
    assert out == first[0] and "Building" in err


def test_a_cache_that_cannot_be_written_moves_to_a_private_folder(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("FLOWMAP_CACHE_DIR", str(tmp_path / "file" / "cache"))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    folder = writable_folder("tables")
    assert tmp_path in folder.parents and preferred_root() not in folder.parents
    folder.parent.chmod(0o777)
    assert writable_folder("tables") is None
    assert fm.saturation("R32/R125 (51/49)", T=280).glide < 0.2


def test_an_edited_helper_is_not_served_stale_and_damage_is_survived(tmp_path):
    kernels, cache = tmp_path / "flowmap_kernels", tmp_path / "cache"
    shutil.copytree(
        flowmap_kernels.__path__[0], kernels, ignore=shutil.ignore_patterns("__pycache__")
    )

    def void():
        return float(
            finish(
                start(["-c", VOID], cache, PYTHONPATH=str(tmp_path), PYTHONDONTWRITEBYTECODE="1")
            )[0]
        )

    assert void() == approx(0.9)
    assert not list(kernels.rglob("*.nb?"))
    compiled = list(cache.rglob("homogeneous*/**/*.nbc"))
    assert compiled
    for path in compiled:
        path.write_bytes(b"damaged")
    assert void() == approx(0.9)
    helper = kernels / "void_fraction.py"
    helper.write_text(helper.read_text().replace("return x / (x +", "return x / 2 / (x +", 1))
    assert void() == approx(0.45)
