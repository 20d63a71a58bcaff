"""The interface and a spread of values, taken through public names alone."""

import inspect
import json
import os
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import typer

import flowmap as fm
import flowmap.jit
from flowmap.cli import app

HERE = Path(__file__).parent
G, X = [40.0, 130, 300, 300, 650, 1200], [0.3, 0.6, 0.2, 0.7, 0.9, 0.95]
TUBES = {
    "smooth": None,
    "twisted-tape": fm.TwistedTape(4.15, 0.5e-3),
    "micro-fin": fm.MicroFin(0.2e-3, 60, 18, 48),
    "corrugated": fm.Corrugated(4.5e-4),
}
OPTIONS = {
    "witczak": {"psi": 1.5, "K": 2},
    "kandlikar_microfin": {"E_cb": 82, "E_nb": 72, "n": 0.4},
}
WATER = fm.SecondaryFluid(T_in=298, capacity_rate=400, h_outer=6e3, D_outer=9.5e-3, k_wall=390)
RUN = {"D": 8.38e-3, "D_outer": 9.53e-3, "L": 1.5, "k_wall": 390, "p": 15.34e5, "m_dot": 0.02}
SWEEP = {"fluid": ["R134a", "R290"], "T": 313.15, "D": 8e-3, "G": [100, 400], "x": X[:3], "dT": 5}
STATE = "R134a -T 10C -D 10mm"
COMMANDS = [
    f"point {STATE} -G 300 -x 0.3 --dT 4 --time-fraction 0.4",
    f"point {STATE} -G 300 -x 0.5 -q 1e4 --mode boiling --oil 3%,50mPa.s",
    f"map {STATE}",
    f"compare {STATE} -G 300 -q 1e4 --mode boiling --tape 4,0.5mm",
    f"tube {STATE} -G 300 --mode boiling --x-in 0.2 --x-out 1 -q 1e4",
    "classify ../inputs/clean.csv",
    "reduce log.csv --rig rig.toml",
    "assess {reduced} --mode condensation",
    "fit {reduced}",
    "models",
    "fluids R134a",
    "fluids R134a -T 40C",
]


def signature(function):
    """Each parameter's name, kind and default."""
    parameters = inspect.signature(function).parameters.values()
    return [[p.name, p.kind.name, repr(p.default)] for p in parameters]


def signatures():
    public = {name: getattr(fm, name) for name in fm.__all__ if name != "__version__"}
    public |= {f"jit.{name}": getattr(flowmap.jit, name) for name in flowmap.jit.__all__}
    found = {}
    for name, thing in public.items():
        made_by_users = name not in ("FlowMap", "InputError", "RangeWarning", "Regime")
        found[name] = signature(thing) if made_by_users and callable(thing) else []
        for member, method in inspect.getmembers(thing, inspect.isfunction):
            if inspect.isclass(thing) and member[0] != "_":
                found[f"{name}.{member}"] = signature(method)
    return found


def objects():
    sat, point = fm.saturation("R134a", T=283.15), {"D": 0.01, "G": 300, "x": 0.3}
    h = fm.condensation(sat, D=0.01, G=G, x=0.2, dT=4, time_fraction="estimate").h
    table = {"fluid": "R134a", "T": 283.15, "D": 0.01, "G": G, "x": 0.2, "dT": 4, "h": h}
    return {
        "saturation": sat,
        "model": fm.models()[0],
        "regime": fm.Regime,
        "condensation": fm.condensation(sat, **point, dT=4),
        "boiling": fm.boiling(sat, **point, q=1e4),
        "el_hajal": fm.classify(sat, **point),
        "wojtan": fm.classify(sat, **point, q=1e4, mode="boiling"),
        "pressure_gradient": fm.pressure_gradient(sat, **point),
        "factors": fm.enhancement_factors(
            sat, **point, q=1e4, mode="boiling", enhancement=TUBES["micro-fin"]
        ),
        "flow_map": fm.flow_map(sat, D=0.01),
        "tube": tube("R134a", "condensation", WATER, x_out=0),
        "assessment": fm.assess(table, mode="condensation"),
        "fit": fm.fit_time_fraction(table),
        "reduction": fm.reduce_wall(
            "R22", mode="condensation", **RUN, x_in=0.45, Q=330, T_wall=310
        ),
    }


def attributes(things):
    found = {}
    for name, thing in things.items():
        names = dir(thing) if name != "regime" else [regime.name for regime in thing]
        found[name] = [n for n in names if n[0] != "_" and hasattr(thing, n)]
        for method in ("to_dict", "to_frame"):
            if hasattr(thing, method):
                found[f"{name}.{method}"] = list(getattr(thing, method)())
    return found


def flags():
    commands = typer.main.get_command(app).commands
    return {
        name: sorted(flag for p in command.params for flag in p.opts if flag[0] == "-")
        for name, command in commands.items()
    }


def command(line):
    words = [sys.executable, "-m", "flowmap", *shlex.split(line)]
    as_users_do = os.environ | {"FLOWMAP_COMPILE": "auto"}
    done = subprocess.run(words, cwd=HERE, env=as_users_do, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def json_keys(line, folder):
    """The path of every key that a command prints."""

    def paths(value, above):
        if isinstance(value, list):
            return {path for item in value for path in paths(item, above)}
        items = value.items() if isinstance(value, dict) else ()
        return {p for key, item in items for p in (above + key, *paths(item, f"{above}{key}."))}

    reduced = Path(folder, "reduced.csv").as_posix()
    if "{reduced}" in line:
        command(f"reduce log.csv --rig rig.toml -o {reduced}")
    return sorted(paths(json.loads(command(f"{line.format(reduced=reduced)} --json")), ""))


def tube(fluid, mode, wall, **end):
    inlet = {"T": 313.15, "x_in": 1} if mode == "condensation" else {"T": 283.15, "x_in": 0.2}
    solve = fm.rate_tube if "L" in end else fm.size_tube
    return solve(fluid, mode=mode, D=8e-3, G=300, wall=wall, **inlet, **end)


def model_values(job, name, drive):
    """One model's values in each tube that it fits, from `drive`, and its regimes."""
    model = next(m for m in fm.models(job) if m.name == name)
    sat, found = fm.saturation("R134a", T=283.15), {}
    if job == "void_fraction":
        return {"value": fm.void_fraction(sat, D=0.01, G=G, x=X, model=name).tolist()}
    given = {"D": 0.01, "G": G, "x": X, "model": name, "invalid": "nan", **OPTIONS.get(name, {})}
    given |= {"q": {"q": 1e4}, "dT": {"dT": 3.0}, "": {}}[drive]
    for kind in model.tubes:
        enhanced = {"enhancement": TUBES[kind]} if TUBES[kind] else {}
        result = getattr(fm, "classify" if job == "map" else job)(sat, **given, **enhanced)
        for key, value in result.to_dict().items():
            if key not in ("model", "range_known", "in_range"):
                found[f"{kind} {key}"] = value.tolist()
    return found


def other_values():
    found = {}
    for fluid in ("R22", "R290", "R717", "R744", "R410A", "R454B", "R32/R134a (30/70)"):
        sat = fm.saturation(fluid, T=283.15)
        for name in "p rho_l rho_v mu_l mu_v k_l k_v cp_l cp_v sigma h_lv glide".split():
            found[f"{fluid} {name}"] = getattr(sat, name)
    sat, point = fm.saturation("R410A", T=283.15), {"D": 0.01, "G": 300}
    oily = fm.boiling(sat, **point, x=0.5, q=1e4, oil=fm.Oil(0.03, 0.05))
    found["oil"] = [oily.h, oily.oil_temperature_rise]
    found["blend"] = fm.condensation(sat, **point, x=0.3, dT=4, time_fraction="estimate").h
    found["average"] = fm.average(fm.boiling, sat, **point, x=(0.1, 1), q=1e4)
    found["acceleration"] = fm.acceleration_pressure_drop(sat, G=300, x_in=0.2, x_out=0.9)
    found["gravity"] = fm.gravity_gradient(sat, G=300, x=0.5, inclination_deg=10)
    found["crossings"] = [c.x for c in fm.flow_map(sat, D=0.01).crossings(200)]
    found["rig"] = json.loads(command("reduce log.csv --rig rig.toml --json"))["h"]
    return found


def tube_values():
    found = {}
    walls = {"flux": fm.HeatFlux(2e4), "water": WATER, "wall": fm.WallTemperature(298)}
    for mode in ("condensation", "boiling"):
        for name, wall in walls.items():
            for end in ({"x_out": float(mode == "boiling")}, {"L": 1.5}, {"L": 30}):
                r = tube("R134a", mode, wall, **end)
                values = [r.length, r.duty, r.p_out, r.pressure_drop_friction, r.h_mean]
                found[f"{mode} {name} {end}"] = [*values, 1 + r.x_out, r.z_complete or np.nan]
    return found
