"""Each case times flowmap and its peer in turn, in each of five rounds."""

import os
import tempfile
import time
import timeit
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import cycle
from math import pi
from pathlib import Path
from typing import Any, NamedTuple

os.environ["NUMBA_FUNCTION_CACHE_SIZE"] = "0"  # ht.numba's own cache needs IPython
os.environ.setdefault("FLOWMAP_COMPILE", "always")  # these cases are timed warm

import CoolProp
import fluids
import ht
import ht.numba
import numba
import numpy as np

import flowmap as fm

N, D, DT = 10**6, 8e-3, 5.0
AREA = pi * D**2 / 4
random = np.random.default_rng(0)
G, X, T = random.uniform(50, 800, N), random.uniform(0.02, 0.98, N), random.uniform(293, 333, N)
LOOP = 50_000  # the points of a Python loop, whose time is scaled up
FLOWS = list(zip((G * AREA).tolist()[:LOOP], X.tolist(), strict=False))
PRESSURES = np.linspace(8e5, 12e5, 2000).tolist()
_R134A = CoolProp.AbstractState("HEOS", "R134a")


ROUNDS = 5
Times = np.ndarray | float  # in s, for each round


class Row(NamedTuple):
    work: str
    peer: str
    ours: Times
    theirs: Times
    target: float  # the least that theirs/ours should be


def race(ours: Callable[[], Any], theirs: Callable[[], Any], calls: int = 3) -> np.ndarray:
    """The times of both in each round, which are the medians of so many `calls`, made in turn."""
    ours(), theirs()  # to warm up
    times = np.empty((2, ROUNDS, calls))
    for place in np.ndindex(ROUNDS, calls):
        for own, work in zip(times, (ours, theirs), strict=True):
            start = time.perf_counter()
            work()
            own[place] = time.perf_counter() - start
    return np.median(times, axis=2)


def per_point(work: str, peer: str, target: float, ours: Any, n: int, theirs: Any, m: int) -> Row:
    a, b = race(ours, theirs)
    return Row(work, peer, a / n, b / m, target)


@contextmanager
def one_thread() -> Iterator[None]:
    threads, numba.config.NUMBA_NUM_THREADS = numba.config.NUMBA_NUM_THREADS, 1
    yield
    numba.config.NUMBA_NUM_THREADS = threads


def read(result: Any) -> Any:
    return result.h, result.regime_code


def coolprop_and_shah(n: int) -> None:
    state, shah = CoolProp.AbstractState("HEOS", "R134a"), ht.condensation.Shah
    p_crit = state.p_critical()
    for (m, x), t in zip(FLOWS[:n], T[:n].tolist(), strict=True):
        state.update(CoolProp.QT_INPUTS, 0, t)
        liquid = state.rhomass(), state.viscosity(), state.conductivity(), state.cpmass()
        shah(m, x, D, *liquid, state.p(), p_crit)


def condensing() -> Iterator[Row]:
    s = fm.saturation("R134a", T=313.15)
    rho, mu, k, cp, p, pc = s.rho_l, s.mu_l, s.k_l, s.cp_l, s.p, s.p_crit
    shah, compiled_shah, m_dot = ht.condensation.Shah, ht.numba.Shah, G * AREA

    @numba.njit
    def compiled_loop(m: Any, x: Any, *fluid: float) -> Any:
        h = np.empty(len(m))
        for i in range(len(m)):
            h[i] = compiled_shah(m[i], x[i], D, *fluid)
        return h

    def python_loop() -> None:
        for m, x in FLOWS:
            shah(m, x, D, rho, mu, k, cp, p, pc)

    def array() -> Any:
        return read(fm.condensation(s, D=D, G=G, x=X, dT=DT))

    def scalars() -> None:
        for g, x in points:
            result = fm.condensation(s, D=D, G=g, x=x, dT=DT)
            _ = result.h, result.regime_code

    points = list(zip(G[:10_000].tolist(), X.tolist(), strict=False))
    with one_thread():
        row = per_point(
            "`fm.condensation`, 10⁶ points, one thread", "`ht.numba`'s Shah in a compiled loop", 2,
            array, N, lambda: compiled_loop(m_dot, X, rho, mu, k, cp, p, pc), N,
        )  # fmt: skip
        given_q = per_point(
            "`fm.condensation` given `q`, one thread", "the same given `dT`", 1 / 1.25,
            lambda: read(fm.condensation(s, D=D, G=G, x=X, q=1.5e4)), N, array, N,
        )  # fmt: skip
    yield row
    yield per_point(
        "the same, all threads", "a Python loop over `ht`'s Shah", 20, array, N, python_loop, LOOP
    )
    yield per_point(
        "a different temperature at each point, properties included",
        "a loop of CoolProp's `AbstractState` and Shah", 30,
        lambda: read(fm.condensation(fm.saturation("R134a", T=T), D=D, G=G, x=X, dT=DT)), N,
        lambda: coolprop_and_shah(20_000), 20_000,
    )  # fmt: skip
    yield per_point(
        "one scalar `fm.condensation` call",
        "one call of Shah",
        0.1,
        scalars,
        len(points),
        python_loop,
        LOOP,
    )
    yield given_q


def boiling() -> Iterator[Row]:
    s = fm.saturation("R134a", T=283.15)
    fluid = (s.rho_l, s.rho_v, s.mu_l, s.k_l, s.cp_l, s.M * 1e3, s.p, s.p_crit, 3.0)

    def python_loop() -> None:
        for m, x in FLOWS:
            ht.Liu_Winterton(m, x, D, *fluid)

    yield per_point(
        "`fm.boiling`, 10 °C, 10 kW/m², 10⁶ points", "a Python loop over `ht.Liu_Winterton`", 15,
        lambda: read(fm.boiling(s, D=D, G=G, x=X, q=1e4)), N, python_loop, LOOP,
    )  # fmt: skip
    n = 10**5
    with one_thread():
        row = per_point(
            "`fm.boiling` given dT = 3 K, 10⁵ points, one thread", "the same given `q`", 1 / 4,
            lambda: read(fm.boiling(s, D=D, G=G[:n], x=X[:n], dT=3)), n,
            lambda: read(fm.boiling(s, D=D, G=G[:n], x=X[:n], q=1e4)), n,
        )  # fmt: skip
    yield row


def peer_points(pressures: list[float] = PRESSURES) -> None:
    """The unit of the scalar rows: a state from CoolProp, its liquid's properties, and Shah."""
    state, shah, p_crit = _R134A, ht.condensation.Shah, _R134A.p_critical()
    for p in pressures:
        state.update(CoolProp.PQ_INPUTS, p, 0)
        shah(
            0.015,
            0.5,
            D,
            state.rhomass(),
            state.viscosity(),
            state.conductivity(),
            state.cpmass(),
            p,
            p_crit,
        )


def new_states() -> Iterator[Row]:
    """Each call is made as a cycle solver makes it, at a new pressure."""
    tape, qualities = fm.TwistedTape(4.15, 0.5e-3), np.linspace(0.025, 0.975, 20)
    cases = {
        "`fm.condensation`": (1, "fm.condensation(sat, D=D, G=300, x=0.5, dT=DT).h"),
        "the same with a time fraction": (
            2,
            "fm.condensation(sat, D=D, G=300, x=0.3, dT=DT, time_fraction=0.4).h",
        ),
        "the same with a tape": (
            2,
            "fm.condensation(sat, D=D, G=200, x=0.5, dT=DT, enhancement=tape).h",
        ),
        "the same out of range, with its warning": (
            2,
            "fm.condensation(sat, D=D, G=1100, x=0.3, dT=DT).h",
        ),
        "`fm.classify`": (2, "fm.classify(sat, D=D, G=300, x=0.5).regime"),
        "`fm.pressure_gradient`": (2, "fm.pressure_gradient(sat, D=D, G=300, x=0.5).dpdz"),
        "`fm.void_fraction`": (2, "fm.void_fraction(sat, G=300, x=0.5)"),
        "`fm.boiling` given `q`": (2, "fm.boiling(sat, D=D, G=300, x=0.5, q=1e4).h"),
        "`fm.condensation` at 20 qualities": (
            5,
            "fm.condensation(sat, D=D, G=300, x=qualities, dT=DT).h",
        ),
    }
    for work, (target, call) in cases.items():
        loop = f"for p in PRESSURES: sat = fm.saturation('R134a', p=p); {call}"
        timer = timeit.Timer(loop, globals=globals() | {"tape": tape, "qualities": qualities})
        ours, theirs = (t / len(PRESSURES) for t in race(partial(timer.timeit, 1), peer_points, 5))
        yield Row(
            f"a new state and {work}".replace("a new state and the same", "the same"),
            "one peer point",
            ours,
            theirs,
            1 / target,
        )


def atlas() -> Iterator[Row]:
    s = fm.saturation("R134a", T=313.15)

    def by(model: str) -> Callable[[], object]:
        q = 1e4 if model == "revellin_thome" else None
        return lambda: fm.classify(s, D=D, G=G, x=X, model=model, q=q).regime_code

    names = "soliman breber tandon liebenberg revellin_thome baker taitel_1980 mishima_ishii"
    for name in names.split():
        with one_thread():
            row = per_point(
                f"`{name}`, 10⁶ points, one thread",
                "`el_hajal`",
                1 / 5,
                by(name),
                N,
                by("el_hajal"),
                N,
            )
        yield row


def probabilities() -> Iterator[Row]:
    s, n, samples = fm.saturation("R134a", T=313.15), 10**4, 512
    many_G, many_x = np.resize(G, n * samples), np.resize(X, n * samples)
    for work, uncertainty in (
        ("`fm.regime_probabilities`, 10⁴ points", None),
        ("the same with uncertain `G` and `x`", {"G": "3%", "x": "0.03"}),
    ):
        ours = partial(fm.regime_probabilities, s, D=D, G=G[:n], x=X[:n], uncertainty=uncertainty)
        times = race(ours, lambda: fm.classify(s, D=D, G=many_G, x=many_x).regime_code)
        yield Row(work, "`fm.classify` on as many samples", times[0], times[1], 1 / 2)


def maps() -> Iterator[Row]:
    s, n = fm.saturation("R134a", T=313.15), 10**5
    fluid = (s.rho_l, s.rho_v, s.mu_l, s.mu_v, D, 0.0)

    def python_loop() -> None:
        for m, x in FLOWS[:5000]:
            fluids.Taitel_Dukler_regime(m, x, *fluid)

    yield per_point(
        "`taitel_dukler`, 10⁵ points", "a loop over `fluids.Taitel_Dukler_regime`", 50,
        lambda: fm.classify(s, D=D, G=G[:n], x=X[:n], mode="adiabatic").regime_code, n,
        python_loop, 5000,
    )  # fmt: skip
    ours, theirs = race(lambda: fm.flow_map(s, D=D).boundaries, python_loop)
    yield Row(
        "a full `fm.flow_map`", "5000 calls of `fluids.Taitel_Dukler_regime`", ours, theirs, 1
    )


def todays_tubes() -> Iterator[Row]:
    s, n, fins = fm.saturation("R134a", T=313.15), 10**5, fm.MicroFin(0.2e-3, 60, 18, 48)
    point: dict[str, Any] = {"G": G[:n], "x": X[:n]}
    sloped: dict[str, Any] = {"inclination_deg": 10, "mode": "adiabatic"}
    phases, small = (s.rho_l, s.rho_v, s.mu_l, s.mu_v), [(m / 64, x) for m, x in FLOWS]
    sigma, regime = s.sigma, fluids.Taitel_Dukler_regime
    with one_thread():
        found = [
            per_point(
                "`barnea` at 10°, 10⁵ points, one thread",
                "a loop over `fluids.Taitel_Dukler_regime`", 5,
                lambda: fm.classify(s, D=D, **point, **sloped).regime_code,
                n, lambda: [regime(*f, *phases, D, 10) for f in FLOWS[:5000]], 5000,
            ),
            per_point(
                "`kim_mudawar` friction in 1 mm, likewise", "a loop over `fluids.Kim_Mudawar`", 20,
                lambda: fm.pressure_gradient(s, D=D / 8, **point, model="kim_mudawar").dpdz, n,
                lambda: [fluids.Kim_Mudawar(*f, *phases, sigma, D / 8) for f in small], LOOP,
            ),
            per_point(
                "`cavallini_2009` given `dT`, likewise", "`thome`", 1 / 2,
                lambda: fm.condensation(s, D=D, **point, dT=DT, enhancement=fins).h, n,
                lambda: fm.condensation(s, D=D, **point, dT=DT).h, n,
            ),
        ]  # fmt: skip
    yield from found


def tubes() -> Iterator[Row]:
    duty: dict[str, Any] = {
        "mode": "condensation",
        "T": 313.15,
        "D": D,
        "G": 300,
        "x_in": 1,
        "x_out": 0,
    }
    water = fm.SecondaryFluid(T_in=300, capacity_rate=500, h_outer=6e3, D_outer=9.5e-3, k_wall=390)
    walls: dict[str, Any] = {
        "a wall temperature": (fm.WallTemperature(308.15), 1),
        "counterflow": (water, 0.1),
    }
    for name, (wall, target) in walls.items():
        size = partial(fm.size_tube, "R134a", wall=wall, **duty)
        ours, theirs = race(size, lambda: coolprop_and_shah(1000), calls=5)
        yield Row(
            f"`fm.size_tube`, {name}",
            "1000 states of `AbstractState`, with Shah",
            ours,
            theirs,
            target,
        )


DISCHARGE: dict[str, Any] = {"m_dot": 0.007, "T_sat_in": 318.15, "T_in": 343.15}


def condenser(model: Any = None) -> fm.Exchanger:
    water = fm.SecondaryFluid(
        T_in=303.15, capacity_rate=400, h_outer=6e3, D_outer=9.5e-3, k_wall=390
    )
    return fm.Exchanger("R290", mode="condensation", D=D, wall=water, model=model)


def exchangers() -> Iterator[Row]:
    ours, inlet = condenser(), DISCHARGE
    size = partial(ours.size, **inlet, subcooling=5)
    calls = {"size": (size, 1), "rate": (partial(ours.rate, **inlet, L=size().length), 1)}
    for name, (call, target) in calls.items():
        times = race(call, partial(peer_points, PRESSURES[:1000]), calls=5)
        work = f"`Exchanger.{name}`, three zones in counterflow"
        yield Row(work, "1000 peer points", times[0], times[1], target)


def cells() -> Iterator[Row]:
    tube = fm.Tube("R290", D=D)
    twenty = tube.enthalpy(p=6e5, x=np.linspace(-0.05, 1.05, 20))
    for process, T_wall in (("condensing", 277.0), ("boiling", 285.0)):
        one = partial(tube.local, p=6e5, G=200, T_wall=T_wall)
        each = twenty.tolist() * 20
        yield per_point(
            f"`Tube.local`, one cell, {process}", "5 peer points", 1,
            lambda one=one, each=each: [one(i=i).q for i in each], len(each),
            peer_points, len(PRESSURES) // 5,
        )  # fmt: skip
        yield per_point(
            "the same, twenty cells in one call", "40 peer points", 1,
            lambda one=one: [one(i=twenty).q for _ in range(50)], 50,
            peer_points, len(PRESSURES) // 40,
        )  # fmt: skip


def ratings_for_the_flow() -> Iterator[Row]:
    water = fm.SecondaryFluid(T_in=285, capacity_rate=400, h_outer=6e3, D_outer=9.5e-3, k_wall=390)
    evaporator = fm.Exchanger("R32", mode="boiling", D=D, wall=water)
    rate = partial(evaporator.rate, L=5, p_out=8e5, x_in=0.22)
    ordinary = partial(rate, m_dot=rate(superheat=6).m_dot)
    work = "`Exchanger.rate` for the flow that holds a superheat"
    yield per_point(
        work, "the same at that flow", 1 / 10, partial(rate, superheat=6), 1, ordinary, 1
    )


def coils() -> Iterator[Row]:
    from flowmap.coil.coil_file import read_coil

    coil = fm.Coil(**read_coil(Path(__file__).parents[1] / "examples" / "coil.toml"))
    air = fm.Air(T=299, RH=0.6, volume_flow=0.42)
    times = race(partial(coil.rate, air=air, m_dot=0.026, p_in=6.5e5, x_in=0.2), peer_points)
    work = "`Coil.rate`, three wet rows in counterflow"
    yield Row(work, "20,000 peer points", times[0], times[1] * 20_000 / len(PRESSURES), 1)


def lines() -> Iterator[Row]:
    slopes = (0, 90, 0, -30, 45, 0, 90, -90, 10, 0)
    parts = [
        part
        for slope in slopes
        for part in (fm.Pipe(L=2, D=D, inclination_deg=slope), fm.Fitting(K=0.5))
    ]
    line = fm.Line("R290", parts)
    for work, inlet in (
        ("`Line.rate`, ten pipes and ten fittings, with a liquid that flashes", {"T_in": 316.8}),
        ("the same in two phases throughout", {"x_in": 0.3}),
    ):
        times = race(partial(line.rate, m_dot=0.02, p_in=15e5, **inlet), peer_points, calls=5)
        yield Row(work, "4,000 peer points", times[0], times[1] * 4000 / len(PRESSURES), 1)
    s, subcooled = fm.saturation("R134a", T=313.15), -X / 4
    with one_thread():
        row = per_point(
            "`fm.critical_heat_flux`, 10⁶ points, one thread", "`thome`", 1,
            lambda: fm.critical_heat_flux(s, D=D, G=G, L=1.0, x_in=subcooled).q, N,
            lambda: fm.condensation(s, D=D, G=G, x=X, dT=DT).h, N,
        )  # fmt: skip
    yield row


def mine(sat: Any, D: Any, G: Any, x: Any, C: float = 0.023, n: float = 0.8) -> Any:
    Re = G * D / sat.mu_l * (1 - x + x * (sat.rho_l / sat.rho_v) ** 0.5)
    return C * Re**n * (sat.mu_l * sat.cp_l / sat.k_l) ** 0.4 * sat.k_l / D


def own_models() -> Iterator[Row]:
    s = fm.saturation("R134a", T=313.15)
    yield per_point(
        "Your own function, 10⁶ points", "calling it directly", 1 / 1.5,
        lambda: fm.condensation(s, D=D, G=G, x=X, dT=DT, model=mine).h, N,
        lambda: mine(s, D, G, X), N,
    )  # fmt: skip
    own, built_in = (
        partial(condenser(model).size, **DISCHARGE, subcooling=5) for model in (mine, None)
    )
    yield per_point(
        "`Exchanger.size` with it", "the same with `thome`", 1 / 50, own, 1, built_in, 1
    )


def signals() -> Iterator[Row]:
    from scipy import signal

    values = random.normal(0, 0.1 + 0.3 * (np.arange(10**7) % 1200 < 500))
    gravity, shear = (fm.Trace(random.normal(0, noise, 60_000), 2000) for noise in (0.1, 0.4))
    sections = signal.butter(4, (20, 400), "bandpass", fs=2000, output="sos")
    times = race(
        lambda: (
            fm.measure_time_fraction(
                fm.Trace(values, 2000), band=(20, 400), window=0.05, gravity=gravity, shear=shear
            ).tf
        ),
        lambda: (signal.sosfiltfilt(sections, values), signal.welch(values, 2000, nperseg=4096)),
        calls=1,
    )
    work = "`fm.Trace` and `fm.measure_time_fraction` with references, 10⁷ samples"
    yield Row(work, "SciPy's `sosfiltfilt` and `welch`", times[0], times[1], 1 / 3)


def raw_log() -> Iterator[Row]:
    """A day at 1 Hz with 60 channels, of which the rig file uses 15."""
    import pandas as pd

    from examples import synthetic_raw_log as example
    from flowmap.rig.log import read_log
    from flowmap.rig.log_results import reduce_log
    from flowmap.rig.rig_file import read_rig
    from flowmap.tables.read_points import Reading

    table = example.raw_log(example.RUNS * 6)[0][:86_400]
    others = random.normal(20, 0.05, (len(table), 61 - table.shape[1])).round(4)
    table[[f"Spare {k} [C]" for k in range(others.shape[1])]] = others
    rig = Path(example.__file__).with_name("raw_rig.toml")
    with tempfile.TemporaryDirectory() as folder:
        table.to_csv(path := Path(folder, "day.csv"), index=False)
        times = race(
            lambda: reduce_log(read_log(path, rig, read_rig(rig), Reading())),
            lambda: pd.read_csv(path),
        )
    work = "`flowmap reduce` once started: a day's log at 1 Hz with 60 channels"
    yield Row(work, "`pandas.read_csv`", times[0], times[1], 1 / 3)


def explorer() -> Iterator[Row]:
    """The work runs from the changed setting to the message that goes to the browser."""
    from bokeh.document import Document
    from bokeh.protocol import Protocol

    from flowmap.explorer.page import Page
    from flowmap.explorer.scene import Scene
    from flowmap.explorer.settings import DEFAULTS, Calls

    document, temperatures = Document(), cycle(["40", "41"])
    page = Page(document, Scene(Calls.of(DEFAULTS)), DEFAULTS, {})
    document.add_root(page.layout)
    document.on_change(lambda event: Protocol().create("PATCH-DOC", [event]))

    def update() -> None:
        page.apply({"T": next(temperatures)})
        page.show()

    s = fm.saturation("R134a", T=313.15)
    times = race(update, lambda: fm.flow_map(s, D=D), calls=5)
    yield Row(
        "The explorer, after a change of temperature", "`fm.flow_map`", times[0], times[1], 1 / 5
    )


GROUPS = (
    condensing,
    new_states,
    boiling,
    maps,
    atlas,
    probabilities,
    todays_tubes,
    tubes,
    exchangers,
    ratings_for_the_flow,
    cells,
    coils,
    lines,
    own_models,
    signals,
    raw_log,
    explorer,
)


def rows() -> Iterator[Row]:
    warnings.simplefilter("ignore", fm.RangeWarning)
    for cases in GROUPS:
        yield from cases()
