"""Flow-boiling models."""

from flowmap.catalogue.condensation import BOTH_PHASES, KEDZIERSKI_RANGE
from flowmap.catalogue.enhancements import CORRUGATED, MICRO_FIN, SMOOTH, TAPE
from flowmap.catalogue.entry import CONFIRMED, ONE_SOURCE, PAPER
from flowmap.catalogue.jobs import BoilingEntry
from flowmap.catalogue.limits import Limit, Range, boiling_number, no_dryout_zone, reduced_pressure
from flowmap.catalogue.maps import (
    CHENG_RANGE,
    KATTAN_RANGE,
    KATTO_RANGE,
    KIM_MUDAWAR_BOILING_RANGE,
    WOJTAN_RANGE,
)
from flowmap.catalogue.options import Option
from flowmap.catalogue.references import Reference
from flowmap_kernels.boiling.cheng import cheng, cheng_wet, cheng_wet_limit
from flowmap_kernels.boiling.cieslinski import cieslinski
from flowmap_kernels.boiling.gungor_winterton import gungor_winterton
from flowmap_kernels.boiling.hamilton import hamilton
from flowmap_kernels.boiling.heat_flux import boil
from flowmap_kernels.boiling.jung import clipped_Xtt, jung, jung_peak
from flowmap_kernels.boiling.kandlikar import kandlikar
from flowmap_kernels.boiling.kandlikar_microfin import kandlikar_microfin
from flowmap_kernels.boiling.kattan import is_dispersed, kattan
from flowmap_kernels.boiling.kedzierski_kim import kedzierski_kim
from flowmap_kernels.boiling.kim_mudawar import kim_mudawar, kim_mudawar_wet
from flowmap_kernels.boiling.liu_winterton import liu_winterton
from flowmap_kernels.boiling.liu_winterton_katto import (
    liu_winterton_katto,
    liu_winterton_katto_from_dT,
)
from flowmap_kernels.boiling.shah_1982 import shah_1982, shah_1982_first_branch
from flowmap_kernels.boiling.thome_microfin import thome_microfin
from flowmap_kernels.boiling.wattelet import wattelet
from flowmap_kernels.boiling.witczak import witczak
from flowmap_kernels.boiling.wojtan import wojtan, wojtan_wet, wojtan_wet_limit
from flowmap_kernels.critical_heat_flux import of_a_pool
from flowmap_kernels.engine.jit import Function
from flowmap_kernels.engine.step import Step
from flowmap_kernels.maps.barnea_katto import LAST_WET_QUALITY, critical_share, upward_dryout
from flowmap_kernels.maps.cheng import cheng_values
from flowmap_kernels.maps.kim_mudawar import kim_mudawar_dryout, past_small_dryout
from flowmap_kernels.maps.wojtan import wojtan_values
from flowmap_kernels.measures import co2_dries_at_once, dries_at_once, is_capped


def boiling(model: Function, wide: bool = False) -> Step:
    return Step(model, boil, passed=5, wide=wide)


EVERYTHING = f"p p_crit M {BOTH_PHASES} k_v cp_v sigma h_lv"
CONVECTIVE = "rho_l rho_v mu_l k_l cp_l h_lv"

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

LIU_WINTERTON_RANGE = (
    Limit("D", 2.95e-3, 32e-3),
    Limit("G", 12.4, 8179),
    reduced_pressure(0.0023, 0.895),
)
_PAST_CRITICAL_FLUX = Limit(
    "", high=1, measure=critical_share, published=False, always_warns=True,
    reason="the wall is past its critical heat flux, and no measurement tests the h there",
)  # fmt: skip
_PAST_SMALL_DRYOUT = Limit(
    "", high=0, measure=past_small_dryout, published=False, always_warns=True,
    reason="x is past its x_di, where its authors stop",
)  # fmt: skip
_AT_POOLS_FLUX = Limit(
    "", high=0, measure=is_capped, published=False, always_warns=True,
    reason="this dT would take more than a pool's critical heat flux, so q is held at that",
)  # fmt: skip

MODELS = (
    BoilingEntry(
        name="wojtan",
        summary="By flow pattern, on the wojtan map, through dryout and mist",
        reference=Reference("wojtan2005p2970"),
        checked=f"{CONFIRMED}; of mist flow's constants, two have one source and two are "
        "unconfirmed",
        step=boiling(wojtan, wide=True),
        needs=EVERYTHING,
        needs_with=GLIDE,
        range=Range(
            limits=(*WOJTAN_RANGE, Limit("q", 2e3, 57.5e3), no_dryout_zone(dries_at_once)),
            confirmed=False,
        ),
        first_branch=wojtan_wet_limit,
        wet=wojtan_wet,
        dryout=Step(wojtan_values),
        own_map="wojtan",
    ),
    BoilingEntry(
        name="cheng",
        summary="CO2, by flow pattern, on the cheng map",
        reference=Reference("cheng2008p125"),
        checked=f"{ONE_SOURCE}; the limit on h in mist flow is ours",
        step=boiling(cheng, wide=True),
        needs=EVERYTHING,
        range=Range(
            limits=(
                *CHENG_RANGE,
                Limit("q", 1.8e3, 46e3),
                NO_GLIDE,
                no_dryout_zone(co2_dries_at_once),
            ),
            confirmed=False,
            fluids=("R744",),
        ),
        only_its_fluids=True,
        first_branch=cheng_wet_limit,
        wet=cheng_wet,
        dryout=Step(cheng_values),
        own_map="cheng",
    ),
    BoilingEntry(
        name="wattelet",
        summary="Annular and wavy flow, down to low mass fluxes; no dryout",
        reference=Reference("wattelet1993", place="Eq 7"),
        checked=PAPER,
        step=boiling(wattelet),
        needs="p p_crit M rho_l mu_l k_l cp_l",
        needs_with=GLIDE,
        range=Range(
            limits=(
                Limit("x", 0.1, 0.9),
                Limit("G", 25, 500),
                Limit("q", 2e3, 30e3),
                Limit("D", 7.04e-3, 10.92e-3),
            )
        ),
    ),
    BoilingEntry(
        name="kandlikar",
        summary="The larger of a convective and a nucleate form, with a factor for each fluid",
        reference=Reference("kandlikar1990p219"),
        checked=f"{CONFIRMED}; F of R13B1, nitrogen and neon has one source",
        step=boiling(kandlikar),
        needs=CONVECTIVE,
        range=Range(limits=(Limit("x", high=0.8), NO_GLIDE), also_vertical=True),
        options=(FLUID_FACTOR,),
        tubes=(SMOOTH, TAPE),
    ),
    BoilingEntry(
        name="shah_1982",
        summary="The equations of Shah's chart; no dryout",
        reference=Reference("shah1982p185"),
        checked=CONFIRMED,
        step=boiling(shah_1982),
        needs=CONVECTIVE,
        range=Range(limits=(NO_GLIDE,), also_vertical=True),
        first_branch=shah_1982_first_branch,
    ),
    BoilingEntry(
        name="gungor_winterton",
        summary="The simplified form of 1987; no dryout",
        reference=Reference("gungor1987p148"),
        checked=CONFIRMED,
        step=boiling(gungor_winterton),
        needs=CONVECTIVE,
        range=Range(limits=(NO_GLIDE,), also_vertical=True),
        tubes=(SMOOTH, TAPE),
    ),
    BoilingEntry(
        name="kattan",
        summary="By flow pattern, on the kattan map; the forerunner of wojtan",
        reference=Reference("kattan1998p156"),
        checked=CONFIRMED,
        step=boiling(kattan),
        needs=EVERYTHING,
        range=Range(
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
            )
        ),
        own_map="kattan",
    ),
    BoilingEntry(
        name="kim_mudawar",
        summary="Small channels, round or rectangular, up to dryout",
        reference=Reference("kim2013p1239"),
        checked=f"{CONFIRMED}; the line beyond dryout, the glide correction and the limit on q "
        "are ours",
        step=boiling(kim_mudawar, wide=True),
        most_flux=of_a_pool,
        wet=kim_mudawar_wet,
        dryout=Step(kim_mudawar_dryout),
        needs="p p_crit rho_l rho_v mu_l mu_v k_l k_v cp_l cp_v sigma h_lv",
        needs_with=GLIDE,
        range=Range(
            limits=(*KIM_MUDAWAR_BOILING_RANGE, _PAST_SMALL_DRYOUT, _AT_POOLS_FLUX),
            rectangles=True,
            any_inclination=True,
        ),
        own_map="kim_mudawar",
    ),
    BoilingEntry(
        name="jung",
        summary="Annular flow of pure fluids; no dryout",
        reference=Reference("jung1989p1751"),
        checked=ONE_SOURCE,
        step=boiling(jung),
        needs=f"T {BOTH_PHASES} sigma h_lv",
        range=Range(
            limits=(
                Limit("G", 230, 720),
                Limit("q", 10e3, 45e3),
                Limit("Xtt", high=1, measure=clipped_Xtt, published=False),
                NO_GLIDE,
            ),
            confirmed=False,
        ),
        tubes=(SMOOTH, TAPE),
        first_branch=jung_peak,
        undefined="given a dT above the peak of its q/h, which is often a few K: give q",
    ),
    BoilingEntry(
        name="liu_winterton",
        summary="Convection and nucleation, for many fluids; no dryout",
        reference=Reference("liu1991p2759"),
        checked=f"{CONFIRMED}; the glide correction is ours",
        step=boiling(liu_winterton),
        needs="p p_crit M rho_l rho_v mu_l k_l cp_l",
        needs_with=GLIDE,
        range=Range(
            limits=(*LIU_WINTERTON_RANGE, Limit("x", high=0.95)),
            also_vertical=True,
            confirmed=False,
        ),
    ),
    BoilingEntry(
        name="liu_winterton_katto",
        summary="Upward flow, on the barnea_katto map, through dryout and mist",
        reference=Reference("liu1991p2759", also="dougall1963"),
        checked="our own joining of liu_winterton, katto_ohno_refit and a form for mist flow, "
        "which is unconfirmed",
        step=boiling(liu_winterton_katto),
        given_dT=Step(liu_winterton_katto_from_dT),
        dryout=Step(upward_dryout),
        needs=EVERYTHING,
        needs_with=GLIDE,
        range=Range(
            limits=(
                *LIU_WINTERTON_RANGE,
                *(limit for limit in KATTO_RANGE if limit.name != "D"),
                Limit("x", high=LAST_WET_QUALITY, published=False),
                _PAST_CRITICAL_FLUX,
            ),
            vertical=True,
            confirmed=False,
        ),
        own_map="barnea_katto",
    ),
    BoilingEntry(
        name="witczak",
        summary="Witczak's model, with two constants that you supply",
        reference=Reference("witczak1997", restated_in="cieslinski", place="Eqs 7–9"),
        checked=PAPER,
        step=boiling(witczak),
        needs="p p_crit M mu_l mu_v k_l k_v cp_l cp_v",
        range=Range(limits=(NO_GLIDE,)),
        options=(
            Option("psi", "the paper's Ψ, which it does not define", required=True),
            Option("K", "the paper's K, which it does not define", required=True),
        ),
    ),
    BoilingEntry(
        name="kedzierski_kim",
        summary="A twisted tape, with a factor for binary zeotropes",
        reference=Reference("kedzierski", place="Eqs 8 and 10"),
        checked=PAPER,
        step=boiling(kedzierski_kim),
        needs="p p_crit mu_l k_l cp_l h_lv",
        needs_with={"Theta": "M"},
        range=Range(limits=(*KEDZIERSKI_RANGE, boiling_number(2.8e-5, 5.1e-4), NO_GLIDE)),
        tubes=(TAPE,),
        undefined="given dT at a low quality (below 0.028, or about 0.2 for a zeotrope), where h "
        "grows faster than q: give q. A zeotrope's pressure must also be one at which both of its "
        "components can boil",
    ),
    BoilingEntry(
        name="thome_microfin",
        summary="Micro-fin tubes. From x = 0.85, h falls in a straight line to that of the vapour",
        reference=Reference("thome1997"),
        checked=ONE_SOURCE,
        step=boiling(thome_microfin),
        needs=EVERYTHING,
        needs_with=GLIDE,
        range=Range(limits=(Limit("x", 0.15, 0.81), Limit("G", 100, 501), Limit("q", 2e3, 47e3))),
        tubes=(MICRO_FIN,),
    ),
    BoilingEntry(
        name="hamilton",
        summary="Micro-fin tubes, on their hydraulic diameter",
        reference=Reference("hamilton2008"),
        checked=ONE_SOURCE,
        step=boiling(hamilton),
        needs="p p_crit M mu_l k_l cp_l h_lv",
        range=Range(limits=(Limit("G", 70, 370), NO_GLIDE)),
        tubes=(MICRO_FIN,),
    ),
    BoilingEntry(
        name="kandlikar_microfin",
        summary="Micro-fin tubes, with three constants of your own tube",
        reference=Reference("kandlikar1991p966", restated_in="cieslinski", place="Eqs 5 and 6"),
        checked=PAPER,
        step=boiling(kandlikar_microfin),
        needs=CONVECTIVE,
        range=Range(limits=(NO_GLIDE,)),
        options=(
            FLUID_FACTOR,
            Option("E_cb", "the tube's convective constant; 82 in the paper", required=True),
            Option("E_nb", "the tube's nucleate constant; 72 in the paper", required=True),
            Option("n", "the exponent of the Reynolds number; 0.4 in the paper", required=True),
        ),
        tubes=(MICRO_FIN,),
    ),
    BoilingEntry(
        name="cieslinski",
        summary="The mean over x from 0 to 0.7, so it does not depend on x",
        reference=Reference("cieslinski", place="Eqs 18 and 19"),
        checked=f"{PAPER}; one exponent of the smooth form is reconstructed",
        step=boiling(cieslinski),
        needs="p p_crit mu_l k_l h_lv",
        range=Range(
            limits=(
                Limit("T", 272.65, 273.65),  # 0 °C, to the nearest degree
                Limit("G", 200, 500),
                boiling_number(7e-4, 8e-4),
                NO_GLIDE,
            ),
            fluids=("R22", "R134a"),
        ),
        tubes=(SMOOTH, MICRO_FIN, CORRUGATED),
        mean_over=(0.0, 0.7),
    ),
)
