"""Flow-boiling models."""

from flowmap.catalogue.condensation import BOTH_PHASES, KEDZIERSKI, KEDZIERSKI_RANGE
from flowmap.catalogue.entry import (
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
    boiling_number,
    no_dryout_zone,
    reduced_pressure,
)
from flowmap.catalogue.maps import CHENG_RANGE, KATTAN_RANGE, WOJTAN_RANGE
from flowmap_kernels.boiling.cheng import cheng, cheng_wet_limit
from flowmap_kernels.boiling.cieslinski import cieslinski
from flowmap_kernels.boiling.gungor_winterton import gungor_winterton
from flowmap_kernels.boiling.hamilton import hamilton
from flowmap_kernels.boiling.heat_flux import boil
from flowmap_kernels.boiling.jung import clipped_Xtt, jung, jung_peak
from flowmap_kernels.boiling.kandlikar import kandlikar
from flowmap_kernels.boiling.kandlikar_microfin import kandlikar_microfin
from flowmap_kernels.boiling.kattan import is_dispersed, kattan
from flowmap_kernels.boiling.kedzierski_kim import kedzierski_kim
from flowmap_kernels.boiling.kim_mudawar import kim_mudawar, past_own_dryout
from flowmap_kernels.boiling.liu_winterton import liu_winterton
from flowmap_kernels.boiling.shah_1982 import shah_1982, shah_1982_first_branch
from flowmap_kernels.boiling.thome_microfin import thome_microfin
from flowmap_kernels.boiling.wattelet import wattelet
from flowmap_kernels.boiling.witczak import witczak
from flowmap_kernels.boiling.wojtan import wojtan, wojtan_wet_limit
from flowmap_kernels.engine.jit import Function
from flowmap_kernels.engine.step import Step
from flowmap_kernels.measures import co2_dries_at_once, dries_at_once


def boiling(model: Function) -> Step:
    return Step(model, boil, passed=5)


EVERYTHING = f"p p_crit M {BOTH_PHASES} k_v cp_v sigma h_lv"
CONVECTIVE = "rho_l rho_v mu_l k_l cp_l h_lv"
CIESLINSKI = (
    "Cieśliński and Targański, Horizontal flow boiling of R22, R134a and their mixtures with oil"
)

# A model is corrected for the glide if it lists what that needs. Any other has this limit.
GLIDE = {"zeotrope": "rho_l h_lv"}
NO_GLIDE = Limit("glide", high=1, published=False, unless="Theta")

FLUID_FACTOR = Option(
    "fluid_factor",
    "Kandlikar's F, which is known for a few fluids on copper, and is 1 on stainless steel",
    required=True,
    by_fluid={
        "R718": 1.00, "R11": 1.30, "R12": 1.50, "R13B1": 1.31, "R22": 2.20, "R113": 1.30,
        "R114": 1.24, "R134a": 1.63, "R152a": 1.10, "R728": 4.70, "R720": 3.50,
    },
)  # fmt: skip

MODELS = (
    Entry(
        "wojtan",
        "boiling",
        "By flow pattern, on the wojtan map, through dryout and mist",
        "Wojtan, Ursenbacher and Thome (2005), Int. J. Heat Mass Transfer 48, 2970",
        f"{CONFIRMED}; of mist flow's constants, two have one source and two are unconfirmed",
        boiling(wojtan),
        EVERYTHING,
        GLIDE,
        limits=(*WOJTAN_RANGE, Limit("q", 2e3, 57.5e3), no_dryout_zone(dries_at_once)),
        range_confirmed=False,
        default_for=(SMOOTH,),
        first_branch=wojtan_wet_limit,
        own_map="wojtan",
    ),
    Entry(
        "cheng",
        "boiling",
        "CO2, by flow pattern, on the cheng map",
        "Cheng, Ribatski and Thome (2008), Int. J. Heat Mass Transfer 51, 125",
        ONE_SOURCE,
        boiling(cheng),
        EVERYTHING,
        limits=(*CHENG_RANGE, Limit("q", 1.8e3, 46e3), NO_GLIDE, no_dryout_zone(co2_dries_at_once)),
        range_confirmed=False,
        fluids=("R744",),
        default_for_fluid=True,
        first_branch=cheng_wet_limit,
        own_map="cheng",
    ),
    Entry(
        "wattelet",
        "boiling",
        "Annular and wavy flow, down to low mass fluxes; no dryout",
        "Wattelet, Chato, Souza and Christoffersen (1993), ACRC TR-35, Eq 7",
        PAPER,
        boiling(wattelet),
        "p p_crit M rho_l mu_l k_l cp_l",
        GLIDE,
        limits=(
            Limit("x", 0.1, 0.9),
            Limit("G", 25, 500),
            Limit("q", 2e3, 30e3),
            Limit("D", 7.04e-3, 10.92e-3),
        ),
    ),
    Entry(
        "kandlikar",
        "boiling",
        "The larger of a convective and a nucleate form, with a factor for each fluid",
        "Kandlikar (1990), J. Heat Transfer 112, 219",
        f"{CONFIRMED}; F of R13B1, nitrogen and neon has one source",
        boiling(kandlikar),
        CONVECTIVE,
        limits=(Limit("x", high=0.8), NO_GLIDE),
        options=(FLUID_FACTOR,),
        fits=(SMOOTH, TAPE),
    ),
    Entry(
        "shah_1982",
        "boiling",
        "The equations of Shah's chart; no dryout",
        "Shah (1982), ASHRAE Trans. 88, 185",
        CONFIRMED,
        boiling(shah_1982),
        CONVECTIVE,
        first_branch=shah_1982_first_branch,
        limits=(NO_GLIDE,),
    ),
    Entry(
        "gungor_winterton",
        "boiling",
        "The simplified form of 1987; no dryout",
        "Gungor and Winterton (1987), Chem. Eng. Res. Des. 65, 148",
        CONFIRMED,
        boiling(gungor_winterton),
        CONVECTIVE,
        limits=(NO_GLIDE,),
        fits=(SMOOTH, TAPE),
    ),
    Entry(
        "kattan",
        "boiling",
        "By flow pattern, on the kattan map; the forerunner of wojtan",
        "Kattan, Thome and Favrat (1998), J. Heat Transfer 120, 156",
        CONFIRMED,
        boiling(kattan),
        EVERYTHING,
        limits=(
            *KATTAN_RANGE,
            NO_GLIDE,
            Limit(
                "",
                high=0,
                measure=is_dispersed,
                published=False,
                reason="the flow is mist or bubbly",
            ),
        ),
        own_map="kattan",
    ),
    Entry(
        "kim_mudawar",
        "boiling",
        "Small channels, round or rectangular, up to dryout",
        "Kim and Mudawar (2013), Int. J. Heat Mass Transfer 64, 1239",
        f"{CONFIRMED}; the line beyond dryout is ours",
        boiling(kim_mudawar),
        "p p_crit rho_l rho_v mu_l mu_v k_l k_v cp_l cp_v sigma h_lv",
        limits=(
            Limit("D", 0.19e-3, 6.5e-3),
            Limit("G", 19, 1608),
            reduced_pressure(0.005, 0.69),
            NO_GLIDE,
            Limit(
                "",
                high=0,
                measure=past_own_dryout,
                published=False,
                reason="x is past its x_di, where its authors stop",
            ),
        ),
        own_map="kim_mudawar",
        rectangles=True,
    ),
    Entry(
        "jung",
        "boiling",
        "Annular flow of pure fluids; no dryout",
        "Jung, McLinden, Radermacher and Didion (1989), Int. J. Heat Mass Transfer 32, 1751",
        ONE_SOURCE,
        boiling(jung),
        f"T {BOTH_PHASES} sigma h_lv",
        limits=(
            Limit("G", 230, 720),
            Limit("q", 10e3, 45e3),
            Limit("Xtt", high=1, measure=clipped_Xtt, published=False),
            NO_GLIDE,
        ),
        range_confirmed=False,
        fits=(SMOOTH, TAPE),
        first_branch=jung_peak,
        undefined="given a dT above the peak of its q/h, which is often a few K: give q",
    ),
    Entry(
        "liu_winterton",
        "boiling",
        "Convection and nucleation, for many fluids; no dryout",
        "Liu and Winterton (1991), Int. J. Heat Mass Transfer 34, 2759",
        CONFIRMED,
        boiling(liu_winterton),
        "p p_crit M rho_l rho_v mu_l k_l cp_l",
        limits=(
            Limit("D", 2.95e-3, 32e-3),
            Limit("G", 12.4, 8179),
            reduced_pressure(0.0023, 0.895),
            Limit("x", high=0.95),
            NO_GLIDE,
        ),
        range_confirmed=False,
    ),
    Entry(
        "witczak",
        "boiling",
        "Witczak's model, with two constants that you supply",
        f"{CIESLINSKI}, Eqs 7–9",
        PAPER,
        boiling(witczak),
        "p p_crit M mu_l mu_v k_l k_v cp_l cp_v",
        limits=(NO_GLIDE,),
        options=(
            Option("psi", "the paper's Ψ, which it does not define", required=True),
            Option("K", "the paper's K, which it does not define", required=True),
        ),
    ),
    Entry(
        "kedzierski_kim",
        "boiling",
        "A twisted tape, with a factor for binary zeotropes",
        f"{KEDZIERSKI}, Eqs 8 and 10",
        PAPER,
        boiling(kedzierski_kim),
        "p p_crit mu_l k_l cp_l h_lv",
        {"Theta": "M"},
        limits=(*KEDZIERSKI_RANGE, boiling_number(2.8e-5, 5.1e-4), NO_GLIDE),
        fits=(TAPE,),
        default_for=(TAPE,),
        undefined=(
            "given dT at a low quality (below 0.028, or about 0.2 for a zeotrope), where h grows "
            "faster than q: give q. A zeotrope's pressure must also be one at which both of its "
            "components can boil"
        ),
    ),
    Entry(
        "thome_microfin",
        "boiling",
        "Micro-fin tubes. From x = 0.85, h falls in a straight line to that of the vapour",
        "Thome, Kattan and Favrat (1997)",
        ONE_SOURCE,
        boiling(thome_microfin),
        EVERYTHING,
        GLIDE,
        limits=(Limit("x", 0.15, 0.81), Limit("G", 100, 501), Limit("q", 2e3, 47e3)),
        fits=(MICRO_FIN,),
        default_for=(MICRO_FIN,),
    ),
    Entry(
        "hamilton",
        "boiling",
        "Micro-fin tubes, on their hydraulic diameter",
        "Hamilton, Kedzierski and Kaul (2008)",
        ONE_SOURCE,
        boiling(hamilton),
        "p p_crit M mu_l k_l cp_l h_lv",
        limits=(Limit("G", 70, 370), NO_GLIDE),
        fits=(MICRO_FIN,),
    ),
    Entry(
        "kandlikar_microfin",
        "boiling",
        "Micro-fin tubes, with three constants of your own tube",
        f"{CIESLINSKI}, Eqs 5 and 6",
        PAPER,
        boiling(kandlikar_microfin),
        CONVECTIVE,
        limits=(NO_GLIDE,),
        options=(
            FLUID_FACTOR,
            Option("E_cb", "the tube's convective constant; 82 in the paper", required=True),
            Option("E_nb", "the tube's nucleate constant; 72 in the paper", required=True),
            Option("n", "the exponent of the Reynolds number; 0.4 in the paper", required=True),
        ),
        fits=(MICRO_FIN,),
    ),
    Entry(
        "cieslinski",
        "boiling",
        "The mean over x from 0 to 0.7, so it does not depend on x",
        f"{CIESLINSKI}, Eqs 18 and 19",
        f"{PAPER}; one exponent of the smooth form is reconstructed",
        boiling(cieslinski),
        "p p_crit mu_l k_l h_lv",
        limits=(
            Limit("T", 272.65, 273.65),  # 0 °C, to the nearest degree
            Limit("G", 200, 500),
            boiling_number(7e-4, 8e-4),
            NO_GLIDE,
        ),
        fluids=("R22", "R134a"),
        fits=(SMOOTH, MICRO_FIN, CORRUGATED),
        default_for=(CORRUGATED,),
        mean_over=(0.0, 0.7),
    ),
)
