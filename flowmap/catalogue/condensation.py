"""Condensation models."""

from flowmap.catalogue.entry import (
    CONFIRMED,
    MICRO_FIN,
    ONE_SOURCE,
    PAPER,
    SMOOTH,
    TAPE,
    UNCONFIRMED,
    Entry,
    Limit,
    Option,
    reduced_pressure,
)
from flowmap.catalogue.maps import KIM_MUDAWAR_RANGE
from flowmap_kernels.condensation import shah_2016 as shah
from flowmap_kernels.condensation.akers import akers
from flowmap_kernels.condensation.cavallini_2000 import cavallini_2000
from flowmap_kernels.condensation.cavallini_2006 import cavallini_2006
from flowmap_kernels.condensation.cavallini_2009 import (
    cavallini_2009,
    optimal_count_ratio,
    relative_height,
)
from flowmap_kernels.condensation.cavallini_zecchin import cavallini_zecchin
from flowmap_kernels.condensation.dobson_chato import dobson_chato
from flowmap_kernels.condensation.kedzierski_kim import kedzierski_kim
from flowmap_kernels.condensation.kim_mudawar import kim_mudawar
from flowmap_kernels.condensation.law import condense
from flowmap_kernels.condensation.shah_1979 import shah_1979
from flowmap_kernels.condensation.shah_2013 import shah_2013
from flowmap_kernels.condensation.soliman_1968 import soliman_1968
from flowmap_kernels.condensation.thome import thome, thome_modes
from flowmap_kernels.condensation.traviss import traviss
from flowmap_kernels.engine.step import Step
from flowmap_kernels.inserts import Sw, tip_flux
from flowmap_kernels.maps.holding import HOLDING
from flowmap_kernels.state import Ja

# A model is corrected for the glide if it lists what that needs.
GLIDE = {"zeotrope": "mu_v k_v cp_v h_lv"}
BOTH_PHASES = "rho_l rho_v mu_l mu_v k_l cp_l"

KEDZIERSKI = "Kedzierski and Kim, Convective Boiling and Condensation Heat Transfer with a Twisted-Tape Insert"  # noqa: E501
KEDZIERSKI_RANGE = (
    Limit("Sw", 1e3, 18e3, Sw),
    reduced_pressure(0.032, 0.34),
)

MODELS = (
    Entry(
        "thome",
        "condensation",
        "By flow pattern, on the el_hajal map, with the optional time-fraction blend",
        "Thome, El Hajal and Cavallini (2003), Int. J. Heat Mass Transfer 46, 3365",
        f"{CONFIRMED}; the blend is {PAPER}",
        Step(thome, condense, search=HOLDING, wide=True),
        f"{BOTH_PHASES} sigma h_lv",
        GLIDE,
        limits=(Limit("G", 24, 1022), Limit("D", 3.1e-3, 21.4e-3), reduced_pressure(0.02, 0.8)),
        options=(
            Option(
                "film",
                "the falling film's form",
                choices=("temperature", "heat_flux"),
                needs="q",
            ),
        ),
        default_for=(SMOOTH,),
        details=Step(thome_modes),
        own_map="el_hajal",
    ),
    Entry(
        "shah_1979",
        "condensation",
        "Shear-driven flow only; the usual reference",
        "Shah (1979), Int. J. Heat Mass Transfer 22, 547",
        CONFIRMED,
        Step(shah_1979, condense),
        "p p_crit mu_l k_l cp_l",
        GLIDE,
        fits=(SMOOTH, TAPE),
        needs_drive=False,
    ),
    Entry(
        "shah_2013",
        "condensation",
        "Shah's correlation, extended to low flow rates",
        "Shah (2013), Heat Transfer Eng. 34, 582",
        CONFIRMED,
        Step(shah_2013, condense),
        f"p p_crit {BOTH_PHASES}",
        GLIDE,
        needs_drive=False,
    ),
    Entry(
        "traviss",
        "condensation",
        "Annular flow, from the universal velocity profile",
        "Traviss, Rohsenow and Baron (1973)",
        ONE_SOURCE,
        Step(traviss, condense),
        BOTH_PHASES,
        GLIDE,
        fits=(SMOOTH, TAPE),
        needs_drive=False,
        undefined="for a liquid Prandtl number above about 20 at a Reynolds number just above 50",
    ),
    Entry(
        "cavallini_2006",
        "condensation",
        "Two regimes: one that depends on dT, and one that does not",
        "Cavallini and others (2006), Heat Transfer Eng. 27(8), 31",
        CONFIRMED,
        Step(cavallini_2006, condense),
        f"{BOTH_PHASES} h_lv",
        GLIDE,
        limits=(Limit("D", 3.1e-3, 17e-3), Limit("G", 40, 2240)),
        options=(Option("C_T", "the transition's constant", 2.6, for_hydrocarbons=1.6),),
        undefined="where mu_v is above mu_l",
    ),
    Entry(
        "dobson_chato",
        "condensation",
        "Two regimes: annular and wavy",
        "Dobson and Chato (1998), J. Heat Transfer 120, 193",
        CONFIRMED,
        Step(dobson_chato, condense),
        f"{BOTH_PHASES} h_lv",
        GLIDE,
    ),
    Entry(
        "kim_mudawar",
        "condensation",
        "Small channels, round or rectangular",
        "Kim and Mudawar (2013), Int. J. Heat Mass Transfer 56, 238",
        CONFIRMED,
        Step(kim_mudawar, condense),
        f"{BOTH_PHASES} sigma",
        GLIDE,
        limits=KIM_MUDAWAR_RANGE,
        range_confirmed=False,
        own_map="kim_mudawar",
        needs_drive=False,
        rectangles=True,
    ),
    Entry(
        "shah_2016",
        "condensation",
        "Small channels to large tubes, at any inclination",
        "Shah (2016), Int. J. Refrigeration 67, 22",
        CONFIRMED,
        Step(shah.shah_2016, condense),
        f"p p_crit {BOTH_PHASES} sigma",
        GLIDE,
        limits=(
            Limit("D", 0.1e-3, 49e-3),
            Limit("G", 4, 1400),
            reduced_pressure(0.0008, 0.946),
            Limit("D at an angle", 1.2e-3, 14.8e-3, shah.inclined_D),
            Limit("p/p_crit at an angle", 0.006, 0.43, shah.inclined_p_reduced),
            Limit(
                "",
                1,
                measure=shah.upward_J,
                published=False,
                reason="J is below 1, so the vapour may not carry the condensate upward",
            ),
        ),
        needs_drive=False,
        any_inclination=True,
        default_inclined=True,
        rectangles=True,
        undefined="where mu_v is above mu_l",
    ),
    Entry(
        "soliman_1968",
        "condensation",
        "Annular flow, from the shear at the wall",
        "Soliman, Schuster and Berenson (1968), J. Heat Transfer 90, 267",
        UNCONFIRMED,
        Step(soliman_1968, condense),
        BOTH_PHASES,
        GLIDE,
        needs_drive=False,
    ),
    Entry(
        "akers",
        "condensation",
        "An equivalent flow of liquid",
        "Akers, Deans and Crosser (1959)",
        CONFIRMED,
        Step(akers, condense),
        "rho_l rho_v mu_l k_l cp_l",
        GLIDE,
        needs_drive=False,
    ),
    Entry(
        "cavallini_zecchin",
        "condensation",
        "Annular flow, as an equivalent flow of liquid",
        "Cavallini and Zecchin (1974)",
        CONFIRMED,
        Step(cavallini_zecchin, condense),
        "rho_l rho_v mu_l k_l cp_l",
        GLIDE,
        needs_drive=False,
    ),
    Entry(
        "cavallini_2009",
        "condensation",
        "Micro-fin tubes, in shear and under gravity",
        "Cavallini, Del Col, Mancin and Rossetto (2009), Int. J. Refrigeration 32, 162",
        f"{ONE_SOURCE}; its basis, the fin-tip diameter, is unconfirmed",
        Step(cavallini_2009, condense, wide=True),
        f"{BOTH_PHASES} h_lv",
        GLIDE,
        limits=(
            Limit("height/D at the tips", high=0.04, measure=relative_height),
            reduced_pressure(0.1, 0.67),
            Limit("G at the tips", 90, 900, tip_flux),
            Limit(
                "",
                0.8,
                measure=optimal_count_ratio,
                published=False,
                reason="there are so many fins (r < 0.8) that h jumps down by a third, and can "
                "fall below a smooth tube's",
            ),
        ),
        range_confirmed=False,
        fits=(MICRO_FIN,),
        default_for=(MICRO_FIN,),
        undefined="where mu_v is above mu_l",
    ),
    Entry(
        "cavallini_2000",
        "condensation",
        "Micro-fin tubes, in shear alone",
        "Cavallini and others (2000), Int. J. Refrigeration 23, 4",
        ONE_SOURCE,
        Step(cavallini_2000, condense),
        "rho_l rho_v mu_l k_l cp_l sigma",
        GLIDE,
        fits=(MICRO_FIN,),
        needs_drive=False,
    ),
    Entry(
        "kedzierski_kim",
        "condensation",
        "A twisted tape; fitted to blends too, so it has no glide correction",
        f"{KEDZIERSKI}, Eq 11",
        PAPER,
        Step(kedzierski_kim, condense),
        "p p_crit mu_l k_l cp_l h_lv",
        limits=(*KEDZIERSKI_RANGE, Limit("Ja", 0.007, 0.1, Ja)),
        fits=(TAPE,),
        default_for=(TAPE,),
    ),
)
