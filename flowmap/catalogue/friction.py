"""Models of the frictional pressure gradient."""

from flowmap.catalogue.boiling import CIESLINSKI
from flowmap.catalogue.entry import (
    BLASIUS,
    CONFIRMED,
    CORRUGATED,
    MICRO_FIN,
    ONE_SOURCE,
    PAPER,
    SMOOTH,
    TAPE,
    Entry,
    Limit,
    Option,
    Rule,
    no_dryout_zone,
    reduced_pressure,
)
from flowmap.catalogue.maps import FLOW, WOJTAN_RANGE
from flowmap_kernels.engine.step import Step
from flowmap_kernels.flow import flow
from flowmap_kernels.friction.choi import choi
from flowmap_kernels.friction.friedel import friedel
from flowmap_kernels.friction.gronnerud import gronnerud
from flowmap_kernels.friction.jensen import jensen
from flowmap_kernels.friction.kanizawa import kanizawa
from flowmap_kernels.friction.kim_mudawar import kim_mudawar
from flowmap_kernels.friction.lockhart_martinelli import lockhart_martinelli
from flowmap_kernels.friction.moreno_quiben import moreno_quiben
from flowmap_kernels.friction.muller_steinhagen_heck import muller_steinhagen_heck
from flowmap_kernels.friction.penalty_factor import penalty_factor
from flowmap_kernels.friction.tape_ratios import agrawal, akhavan_behabadi, blatt
from flowmap_kernels.friction.xu_fang import xu_fang
from flowmap_kernels.measures import dries_at_once, roughness_meets, two_phase_G, viscosity_ratio

JOB = "pressure_gradient"
KANIZAWA = "Kanizawa and others, A New Correlation for Single and Two-Phase Flow Pressure Drop"
RESTATED = "read from that paper's restatement"
ROUGHNESS = Option(
    "roughness",
    "the wall's, in m; with it, even 0, the friction factor is Churchill's and not Blasius'",
    rules=(Rule(roughness_meets, "roughness", "must be below the tube's radius"),),
)

MODELS = (
    Entry(
        "muller_steinhagen_heck",
        JOB,
        "An interpolation between all liquid and all vapour",
        f"Müller-Steinhagen and Heck (1986), as in {KANIZAWA}, Eqs 15–18",
        RESTATED,
        Step(muller_steinhagen_heck, flow),
        FLOW,
        limits=(Limit("D", 4e-3, 392e-3), BLASIUS),
        range_confirmed=False,
        default_for=(SMOOTH,),
        undefined="where the liquid alone would lose far more pressure than the vapour alone",
        options=(ROUGHNESS,),
    ),
    Entry(
        "friedel",
        JOB,
        "A two-phase multiplier, fitted to a large data base",
        "Friedel (1979)",
        CONFIRMED,
        Step(friedel, flow),
        f"{FLOW} sigma",
        limits=(
            Limit("D", 4e-3),
            Limit("mu_l/mu_v", high=1000, measure=viscosity_ratio),
            BLASIUS,
        ),
        undefined="where mu_v is above mu_l",
        options=(ROUGHNESS,),
    ),
    Entry(
        "lockhart_martinelli",
        JOB,
        "Separated flow, in Chisholm's form",
        "Lockhart and Martinelli (1949); Chisholm (1967)",
        CONFIRMED,
        Step(lockhart_martinelli, flow),
        FLOW,
    ),
    Entry(
        "moreno_quiben",
        JOB,
        "By flow pattern, on the wojtan map; q is 0 unless given",
        "Moreno Quibén and Thome (2007), Int. J. Heat Fluid Flow 28, 1060",
        ONE_SOURCE,
        Step(moreno_quiben, flow),
        f"{FLOW} sigma",
        {"q": "h_lv"},
        limits=(*WOJTAN_RANGE, BLASIUS, no_dryout_zone(dries_at_once)),
        range_confirmed=False,
        own_map="wojtan",
        options=(ROUGHNESS,),
    ),
    Entry(
        "kim_mudawar",
        JOB,
        "Small channels, round or rectangular; q is 0 unless given, and 0 in a condenser",
        "Kim and Mudawar (2012), Int. J. Heat Mass Transfer 55, 3246",
        CONFIRMED,
        Step(kim_mudawar, flow, wide=True),
        f"{FLOW} sigma",
        {"q": "h_lv"},
        limits=(
            Limit("D", 0.0695e-3, 6.22e-3),
            Limit("G", 4, 8528),
            reduced_pressure(0.0052, 0.91),
        ),
        rectangles=True,
    ),
    Entry(
        "xu_fang",
        JOB,
        "Condensation, down to small channels",
        "Xu and Fang (2013), Nucl. Eng. Des. 263, 87",
        f"{CONFIRMED}, though the second is weak",
        Step(xu_fang, flow),
        f"{FLOW} sigma",
        limits=(Limit("D", 0.1e-3, 10.07e-3), Limit("G", 20, 800), BLASIUS),
        options=(ROUGHNESS,),
    ),
    Entry(
        "gronnerud",
        JOB,
        "Evaporators",
        "Grönnerud (1979)",
        ONE_SOURCE,
        Step(gronnerud, flow),
        FLOW,
        limits=(BLASIUS,),
        options=(ROUGHNESS,),
    ),
    Entry(
        "choi",
        JOB,
        "Micro-fin tubes; it needs q in either mode",
        "Choi, Kedzierski and Domanski, NISTIR 6333",
        CONFIRMED,
        Step(choi, flow),
        "rho_l rho_v mu_l",
        fits=(MICRO_FIN,),
        needs_q=True,
        undefined="with no heat flux",
    ),
    Entry(
        "kanizawa",
        JOB,
        "A twisted tape, in single-phase and two-phase flow",
        f"{KANIZAWA}, Eqs 19–25",
        PAPER,
        Step(kanizawa, flow),
        FLOW,
        limits=(
            Limit("twist_ratio", 3, 12),
            # The mass fluxes are those of the two-phase data, so they do not bind at x = 0 or 1.
            Limit("G", 54, 144, two_phase_G),
            BLASIUS,
        ),
        fits=(TAPE,),
        default_for=(TAPE,),
        options=(ROUGHNESS,),
    ),
    Entry(
        "agrawal",
        JOB,
        "A twisted tape, as a ratio to lockhart_martinelli",
        f"Agrawal and others, as in {KANIZAWA}, Eq 8",
        RESTATED,
        Step(agrawal, flow),
        FLOW,
        limits=(Limit("twist_ratio", 3.76, 10.15), Limit("G", 198, 388)),
        fits=(TAPE,),
    ),
    Entry(
        "akhavan_behabadi",
        JOB,
        "A twisted tape, as a ratio to friedel",
        f"Akhavan-Behabadi and others, as in {KANIZAWA}, Eq 8",
        RESTATED,
        Step(akhavan_behabadi, flow),
        f"{FLOW} sigma",
        limits=(Limit("twist_ratio", 3, 12), Limit("G", 54, 144), BLASIUS),
        fits=(TAPE,),
        options=(ROUGHNESS,),
    ),
    Entry(
        "blatt",
        JOB,
        "A twisted tape, as a ratio to lockhart_martinelli",
        f"Blatt, as in {KANIZAWA}, Eq 8",
        RESTATED,
        Step(blatt, flow),
        FLOW,
        fits=(TAPE,),
    ),
    Entry(
        "jensen",
        JOB,
        "A twisted tape, with Reddy's two-phase multiplier",
        f"Jensen and others, as in {KANIZAWA}, Eqs 9–14",
        f"{RESTATED}, with three corrections",
        Step(jensen, flow),
        "p p_crit rho_l rho_v mu_l",
        limits=(
            Limit("twist_ratio", 3.94, 13.92),
            Limit("G", 120, 1600),
            reduced_pressure(0.094),
            BLASIUS,
        ),
        fits=(TAPE,),
        options=(ROUGHNESS,),
    ),
    Entry(
        "penalty_factor",
        JOB,
        "muller_steinhagen_heck times the tube's pressure_penalty",
        CIESLINSKI,
        "an estimate from two tubes",
        Step(penalty_factor, flow),
        FLOW,
        limits=(BLASIUS,),
        fits=(MICRO_FIN, CORRUGATED),
        default_for=(MICRO_FIN, CORRUGATED),
        options=(ROUGHNESS,),
    ),
)
