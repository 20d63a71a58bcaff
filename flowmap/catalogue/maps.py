"""Flow-pattern maps and void fractions."""

from flowmap.catalogue.entry import (
    CONFIRMED,
    ONE_SOURCE,
    SMOOTH,
    Limit,
    Model,
    Option,
    reduced_pressure,
)
from flowmap_kernels import void_fraction
from flowmap_kernels.engine.program import Kernel
from flowmap_kernels.job import flow
from flowmap_kernels.maps.cheng import cheng_map, cheng_values
from flowmap_kernels.maps.el_hajal import el_hajal, el_hajal_values
from flowmap_kernels.maps.taitel_dukler import taitel_dukler
from flowmap_kernels.maps.wojtan import wojtan_map, wojtan_values
from flowmap_kernels.state import We_over_Fr

FIXED_G = Option("fixed_G", "take the void fraction at this mass flux, as papers' drawings do")
FLOW = "rho_l rho_v mu_l mu_v"
WOJTAN_RANGE = (Limit("G", 70, 700), Limit("D", 8e-3, 13.84e-3))
CHENG_RANGE = (Limit("G", 50, 1500), Limit("D", 0.6e-3, 10e-3))

MAPS = (
    Model(
        "el_hajal",
        "map",
        "Condensing refrigerants",
        "El Hajal, Thome and Cavallini (2003), Int. J. Heat Mass Transfer 46, 3349",
        CONFIRMED,
        Kernel(el_hajal, flow, wide=True),
        f"{FLOW} sigma",
        _limits=(
            Limit("G", 16, 1532),
            Limit("D", 3.14e-3, 21.4e-3),
            reduced_pressure(0.02, 0.8),
            Limit("We/Fr", 76, 884, lambda s, a: We_over_Fr(s, a["D"])),
        ),
        _options=(FIXED_G,),
        _fits=("condensation", "adiabatic"),
        _default_for=("condensation",),
        _details=Kernel(el_hajal_values),
        _has_map=True,
    ),
    Model(
        "wojtan",
        "map",
        "Evaporating refrigerants, with dryout and mist",
        "Wojtan, Ursenbacher and Thome (2005), Int. J. Heat Mass Transfer 48, 2955",
        CONFIRMED,
        Kernel(wojtan_map, flow),
        f"{FLOW} sigma",
        {"q": "h_lv"},
        _limits=WOJTAN_RANGE,
        _range_confirmed=False,
        _options=(FIXED_G,),
        _fits=("boiling", "adiabatic"),
        _default_for=("boiling",),
        _details=Kernel(wojtan_values),
        _has_map=True,
    ),
    Model(
        "cheng",
        "map",
        "Evaporating CO2",
        "Cheng, Ribatski, Moreno Quibén and Thome (2008), Int. J. Heat Mass Transfer 51, 111",
        ONE_SOURCE,
        Kernel(cheng_map, flow),
        f"{FLOW} sigma",
        {"q": "h_lv"},
        _limits=CHENG_RANGE,
        _range_confirmed=False,
        _fluids=("R744",),
        _options=(FIXED_G,),
        _fits=("boiling", "adiabatic"),
        _default_for_fluid=True,
        _details=Kernel(cheng_values),
        _has_map=True,
    ),
    Model(
        "taitel_dukler",
        "map",
        "Adiabatic gas–liquid flow, such as air and water",
        "Taitel and Dukler (1976), AIChE J. 22, 47",
        "not compared with the text; compared with the fluids library",
        Kernel(taitel_dukler, flow, wide=True),
        FLOW,
        _options=(Option("annular_level", "the level h/D below which flow is annular", 0.5),),
        _fits=("adiabatic", "condensation", "boiling"),
        _default_for=("adiabatic",),
        _has_map=True,
        _two_phase_only=True,
        _axes="superficial",
    ),
)

VOID = (
    Model(
        "log_mean",
        "void_fraction",
        "The logarithmic mean of homogeneous and rouhani_axelsson",
        MAPS[0].reference,
        CONFIRMED,
        Kernel(void_fraction.log_mean),
        "rho_l rho_v sigma",
        _default_for=(SMOOTH,),
    ),
    Model(
        "homogeneous",
        "void_fraction",
        "Both phases at one velocity",
        "The definition",
        CONFIRMED,
        Kernel(void_fraction.homogeneous),
        "rho_l rho_v",
    ),
    Model(
        "rouhani_axelsson",
        "void_fraction",
        "Drift flux, in the form for horizontal tubes",
        "Rouhani and Axelsson (1970)",
        CONFIRMED,
        Kernel(void_fraction.rouhani_axelsson),
        "rho_l rho_v sigma",
    ),
    Model(
        "zivi",
        "void_fraction",
        "The slip that produces the least entropy",
        "Zivi (1964)",
        CONFIRMED,
        Kernel(void_fraction.zivi),
        "rho_l rho_v",
    ),
)
