"""Models of the frictional pressure gradient."""

from flowmap.catalogue.boiling import CIESLINSKI
from flowmap.catalogue.entry import (
    CONFIRMED,
    CORRUGATED,
    MICRO_FIN,
    ONE_SOURCE,
    PAPER,
    SMOOTH,
    TAPE,
    Limit,
    Model,
    reduced_pressure,
)
from flowmap.catalogue.maps import FLOW, WOJTAN_RANGE
from flowmap_kernels.engine.program import Kernel
from flowmap_kernels.friction.friedel import friedel
from flowmap_kernels.friction.jensen import jensen
from flowmap_kernels.friction.kanizawa import kanizawa
from flowmap_kernels.friction.lockhart_martinelli import lockhart_martinelli
from flowmap_kernels.friction.moreno_quiben import moreno_quiben
from flowmap_kernels.friction.muller_steinhagen_heck import muller_steinhagen_heck
from flowmap_kernels.friction.penalty_factor import penalty_factor
from flowmap_kernels.friction.tape_ratios import agrawal, akhavan_behabadi, blatt
from flowmap_kernels.job import flow

JOB = "pressure_gradient"
KANIZAWA = "Kanizawa and others, A New Correlation for Single and Two-Phase Flow Pressure Drop"
RESTATED = "read from that paper's restatement"

MODELS = (
    Model(
        "muller_steinhagen_heck",
        JOB,
        "An interpolation between all liquid and all vapour",
        f"Müller-Steinhagen and Heck (1986), as in {KANIZAWA}, Eqs 15–18",
        RESTATED,
        Kernel(muller_steinhagen_heck, flow),
        FLOW,
        _limits=(Limit("D", 4e-3, 392e-3),),
        _range_confirmed=False,
        _default_for=(SMOOTH,),
        _undefined="where the liquid alone would lose far more pressure than the vapour alone",
    ),
    Model(
        "friedel",
        JOB,
        "A two-phase multiplier, fitted to a large data base",
        "Friedel (1979)",
        CONFIRMED,
        Kernel(friedel, flow),
        f"{FLOW} sigma",
        _limits=(
            Limit("D", 4e-3),
            Limit("mu_l/mu_v", high=1000, measure=lambda s, _: s.mu_l / s.mu_v),
        ),
        _undefined="where mu_v is above mu_l",
    ),
    Model(
        "lockhart_martinelli",
        JOB,
        "Separated flow, in Chisholm's form",
        "Lockhart and Martinelli (1949); Chisholm (1967)",
        CONFIRMED,
        Kernel(lockhart_martinelli, flow),
        FLOW,
    ),
    Model(
        "moreno_quiben",
        JOB,
        "By flow pattern, on the wojtan map; q is 0 unless given",
        "Moreno Quibén and Thome (2007), Int. J. Heat Fluid Flow 28, 1060",
        ONE_SOURCE,
        Kernel(moreno_quiben, flow),
        f"{FLOW} sigma",
        {"q": "h_lv"},
        _limits=WOJTAN_RANGE,
        _range_confirmed=False,
        _has_map=True,
    ),
    Model(
        "kanizawa",
        JOB,
        "A twisted tape, in single-phase and two-phase flow",
        f"{KANIZAWA}, Eqs 19–25",
        PAPER,
        Kernel(kanizawa, flow),
        FLOW,
        _limits=(
            Limit("twist_ratio", 3, 12),
            # The mass fluxes are those of the two-phase data, so they do not bind at x = 0 or 1.
            Limit("G", 54, 144, lambda _, a: a["G"] + (a["x"] % 1 == 0) * (54 - a["G"])),
        ),
        _fits=(TAPE,),
        _default_for=(TAPE,),
    ),
    Model(
        "agrawal",
        JOB,
        "A twisted tape, as a ratio to lockhart_martinelli",
        f"Agrawal and others, as in {KANIZAWA}, Eq 8",
        RESTATED,
        Kernel(agrawal, flow),
        FLOW,
        _limits=(Limit("twist_ratio", 3.76, 10.15), Limit("G", 198, 388)),
        _fits=(TAPE,),
    ),
    Model(
        "akhavan_behabadi",
        JOB,
        "A twisted tape, as a ratio to friedel",
        f"Akhavan-Behabadi and others, as in {KANIZAWA}, Eq 8",
        RESTATED,
        Kernel(akhavan_behabadi, flow),
        f"{FLOW} sigma",
        _limits=(Limit("twist_ratio", 3, 12), Limit("G", 54, 144)),
        _fits=(TAPE,),
    ),
    Model(
        "blatt",
        JOB,
        "A twisted tape, as a ratio to lockhart_martinelli",
        f"Blatt, as in {KANIZAWA}, Eq 8",
        RESTATED,
        Kernel(blatt, flow),
        FLOW,
        _fits=(TAPE,),
    ),
    Model(
        "jensen",
        JOB,
        "A twisted tape, with Reddy's two-phase multiplier",
        f"Jensen and others, as in {KANIZAWA}, Eqs 9–14",
        f"{RESTATED}, with three corrections",
        Kernel(jensen, flow),
        "p p_crit rho_l rho_v mu_l",
        _limits=(Limit("twist_ratio", 3.94, 13.92), Limit("G", 120, 1600), reduced_pressure(0.094)),
        _fits=(TAPE,),
    ),
    Model(
        "penalty_factor",
        JOB,
        "muller_steinhagen_heck times the tube's pressure_penalty",
        CIESLINSKI,
        "an estimate from two tubes",
        Kernel(penalty_factor, flow),
        FLOW,
        _fits=(MICRO_FIN, CORRUGATED),
        _default_for=(MICRO_FIN, CORRUGATED),
    ),
)
