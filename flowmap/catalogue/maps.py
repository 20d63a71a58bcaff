"""Flow-pattern maps and void fractions."""

from flowmap.catalogue.entry import (
    CONFIRMED,
    ONE_SOURCE,
    SMOOTH,
    Entry,
    Limit,
    Option,
    reduced_pressure,
)
from flowmap_kernels import measures, void_fraction
from flowmap_kernels.engine.step import Step
from flowmap_kernels.flow import flow
from flowmap_kernels.maps.barnea import barnea
from flowmap_kernels.maps.cheng import cheng_map, cheng_values
from flowmap_kernels.maps.el_hajal import el_hajal, el_hajal_values
from flowmap_kernels.maps.holding import HOLDING
from flowmap_kernels.maps.kattan import kattan_map, kattan_values
from flowmap_kernels.maps.kim_mudawar import kim_mudawar_map
from flowmap_kernels.maps.mandhane import mandhane
from flowmap_kernels.maps.taitel_dukler import taitel_dukler
from flowmap_kernels.maps.wojtan import wojtan_map, wojtan_values
from flowmap_kernels.state import We_over_Fr

FIXED_G = Option("fixed_G", "take the void fraction at this mass flux, as papers' drawings do")
FLOW = "rho_l rho_v mu_l mu_v"
WOJTAN_RANGE = (Limit("G", 70, 700), Limit("D", 8e-3, 13.84e-3))
CHENG_RANGE = (Limit("G", 50, 1500), Limit("D", 0.6e-3, 10e-3))
KATTAN_RANGE = (Limit("G", 100, 500), Limit("q", 440, 36.5e3), Limit("p", 1.12e5, 8.88e5))
KIM_MUDAWAR_RANGE = (
    Limit("D", 0.424e-3, 6.22e-3),
    Limit("G", 53, 1403),
    reduced_pressure(0.04, 0.91),
)

MAPS = (
    Entry(
        "el_hajal",
        "map",
        "Condensing refrigerants",
        "El Hajal, Thome and Cavallini (2003), Int. J. Heat Mass Transfer 46, 3349",
        CONFIRMED,
        Step(el_hajal, flow, search=HOLDING, wide=True),
        f"{FLOW} sigma",
        limits=(
            Limit("G", 16, 1532),
            Limit("D", 3.14e-3, 21.4e-3),
            reduced_pressure(0.02, 0.8),
            Limit("We/Fr", 76, 884, We_over_Fr),
        ),
        options=(FIXED_G,),
        fits=("condensation", "adiabatic"),
        default_for=("condensation",),
        details=Step(el_hajal_values, search=HOLDING),
    ),
    Entry(
        "wojtan",
        "map",
        "Evaporating refrigerants, with dryout and mist",
        "Wojtan, Ursenbacher and Thome (2005), Int. J. Heat Mass Transfer 48, 2955",
        CONFIRMED,
        Step(wojtan_map, flow),
        f"{FLOW} sigma",
        {"q": "h_lv"},
        limits=WOJTAN_RANGE,
        range_confirmed=False,
        options=(FIXED_G,),
        fits=("boiling", "adiabatic"),
        default_for=("boiling",),
        details=Step(wojtan_values),
        past_dryout=measures.past_dryout,
    ),
    Entry(
        "cheng",
        "map",
        "Evaporating CO2",
        "Cheng, Ribatski, Moreno Quibén and Thome (2008), Int. J. Heat Mass Transfer 51, 111",
        ONE_SOURCE,
        Step(cheng_map, flow),
        f"{FLOW} sigma",
        {"q": "h_lv"},
        limits=CHENG_RANGE,
        range_confirmed=False,
        fluids=("R744",),
        options=(FIXED_G,),
        fits=("boiling", "adiabatic"),
        default_for_fluid=True,
        details=Step(cheng_values),
        past_dryout=measures.past_dryout_of_co2,
    ),
    Entry(
        "taitel_dukler",
        "map",
        "Adiabatic gas–liquid flow, such as air and water",
        "Taitel and Dukler (1976), AIChE J. 22, 47",
        "not compared with the text; compared with the fluids library",
        Step(taitel_dukler, flow, wide=True),
        FLOW,
        options=(Option("annular_level", "the level h/D below which flow is annular", 0.5),),
        fits=("adiabatic", "condensation", "boiling"),
        default_for=("adiabatic",),
        two_phase_only=True,
        axes="superficial",
    ),
    Entry(
        "kattan",
        "map",
        "Evaporating refrigerants; the forerunner of the other refrigerant maps",
        "Kattan, Thome and Favrat (1998), J. Heat Transfer 120, 140",
        f"{CONFIRMED}; the level's equation and the holding have one source",
        Step(kattan_map, flow),
        f"{FLOW} sigma",
        {"q": "h_lv"},
        limits=KATTAN_RANGE,
        fits=("boiling", "adiabatic"),
        details=Step(kattan_values),
    ),
    Entry(
        "kim_mudawar",
        "map",
        "Condensation in small channels: annular or intermittent",
        "Kim and Mudawar (2013), Int. J. Heat Mass Transfer 56, 238",
        f"{CONFIRMED}; the placing of the brackets has one source",
        Step(kim_mudawar_map, flow),
        f"{FLOW} sigma",
        limits=KIM_MUDAWAR_RANGE,
        range_confirmed=False,
        fits=("condensation",),
        rectangles=True,
    ),
    Entry(
        "barnea",
        "map",
        "Adiabatic gas–liquid flow at any inclination",
        "Barnea (1987), Int. J. Multiphase Flow 13, 1",
        f"{CONFIRMED}; the wavy criterion has one source, and the order of the steps is ours",
        Step(barnea, flow),
        f"{FLOW} sigma",
        fits=("adiabatic", "condensation", "boiling"),
        any_inclination=True,
        default_inclined=True,
        adiabatic=True,
        two_phase_only=True,
        axes="superficial",
    ),
    Entry(
        "mandhane",
        "map",
        "Adiabatic gas–liquid flow, from a chart of observations",
        "Mandhane, Gregory and Aziz (1974), Int. J. Multiphase Flow 1, 537",
        ONE_SOURCE,
        Step(mandhane, flow),
        f"{FLOW} sigma",
        fits=("adiabatic", "condensation", "boiling"),
        adiabatic=True,
        two_phase_only=True,
        axes="superficial",
    ),
)

VOID = (
    Entry(
        "log_mean",
        "void_fraction",
        "The logarithmic mean of homogeneous and rouhani_axelsson",
        MAPS[0].reference,
        CONFIRMED,
        Step(void_fraction.log_mean),
        "rho_l rho_v sigma",
        default_for=(SMOOTH,),
    ),
    Entry(
        "homogeneous",
        "void_fraction",
        "Both phases at one velocity",
        "The definition",
        CONFIRMED,
        Step(void_fraction.homogeneous),
        "rho_l rho_v",
        any_inclination=True,
        rectangles=True,
    ),
    Entry(
        "rouhani_axelsson",
        "void_fraction",
        "Drift flux, in the form for horizontal tubes",
        "Rouhani and Axelsson (1970)",
        CONFIRMED,
        Step(void_fraction.rouhani_axelsson),
        "rho_l rho_v sigma",
    ),
    Entry(
        "zivi",
        "void_fraction",
        "The slip that produces the least entropy",
        "Zivi (1964)",
        CONFIRMED,
        Step(void_fraction.zivi),
        "rho_l rho_v",
        any_inclination=True,
        rectangles=True,
    ),
    Entry(
        "woldesemayat_ghajar",
        "void_fraction",
        "Drift flux, for horizontal and upward flow",
        "Woldesemayat and Ghajar (2007)",
        CONFIRMED,
        Step(void_fraction.woldesemayat_ghajar),
        "p rho_l rho_v sigma",
        limits=(
            Limit("inclination_deg", 0, published=False, reason="it is not for downward flow"),
        ),
        any_inclination=True,
    ),
)
