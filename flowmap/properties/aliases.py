"""The names that CoolProp does not know, and the names that we show."""

import re
import unicodedata

# Our name, then the others. CoolProp's own aliases are added to these.
_NAMES = """
R11; trichlorofluoromethane
R12; dichlorodifluoromethane
R13; chlorotrifluoromethane
R14; tetrafluoromethane
R22; chlorodifluoromethane
R23; trifluoromethane; fluoroform
R32; difluoromethane
R50; methane
R113; trichlorotrifluoroethane; 1,1,2-trichloro-1,2,2-trifluoroethane
R114; dichlorotetrafluoroethane
R123; dichlorotrifluoroethane; 2,2-dichloro-1,1,1-trifluoroethane
R124; chlorotetrafluoroethane; 2-chloro-1,1,1,2-tetrafluoroethane
R124; 1-chloro-1,2,2,2-tetrafluoroethane
R125; pentafluoroethane
R134a; tetrafluoroethane; 1,1,1,2-tetrafluoroethane; norflurane
R143a; trifluoroethane; 1,1,1-trifluoroethane
R152a; difluoroethane; 1,1-difluoroethane
R170; ethane
R227ea; heptafluoropropane; 1,1,1,2,3,3,3-heptafluoropropane; FM-200
R236ea
R236fa; 1,1,1,3,3,3-hexafluoropropane
R245fa; pentafluoropropane; 1,1,1,3,3-pentafluoropropane
R290; propane; n-propane; C3H8
R365mfc; 1,1,1,3,3-pentafluorobutane
R600; butane; n-butane
R600a; isobutane; i-butane; 2-methylpropane
R601; pentane; n-pentane
R601a; isopentane
R717; ammonia; NH3
R718; water; steam; H2O
R720; neon
R728; nitrogen; N2
R744; CO2; carbon dioxide
R1150; ethylene; ethene
R1270; propylene; propene
R1224yd(Z); R1224yd
R1233zd(E); R1233zd; Solstice zd; trans-1-chloro-3,3,3-trifluoropropene
R1234yf; Opteon YF; Solstice yf; 2,3,3,3-tetrafluoropropene
R1234ze(E); R1234ze; Solstice ze; 1,3,3,3-tetrafluoropropene; trans-1,3,3,3-tetrafluoropropene
R1234ze(Z); cis-1,3,3,3-tetrafluoropropene
R1336mzz(Z); R1336mzz; Opteon MZ; cis-1,1,1,4,4,4-hexafluoro-2-butene
R401A; MP39
R401B; MP66
R402A; HP80
R404A; HP62
R407C; Suva 9000; Klea 66
R410A; AZ-20; Puron; Suva 9100
R448A; Solstice N40; N40
R449A; Opteon XP40; XP40
R450A; Solstice N13; N13
R452A; Opteon XP44; XP44
R452B; Opteon XL55; XL55; Solstice L41y
R454A; Opteon XL40; XL40
R454B; Opteon XL41; XL41; Puron Advance
R454C; Opteon XL20; XL20
R455A; Solstice L40X; L40X
R507A; R507; AZ-50
R513A; Opteon XP10; XP10
R515B; Solstice N15; N15
"""

# Blends that CoolProp lacks, by mass.
BLENDS = {
    "R513B": (("R1234yf", 0.585), ("R134a", 0.415)),
    "R515B": (("R1234ze(E)", 0.911), ("R227ea", 0.089)),
}

HYDROCARBONS = frozenset(
    """R50 R170 R290 R600 R600a R601 R601a R1150 R1270 1-Butene IsoButene cis-2-Butene
    trans-2-Butene Propyne CycloPropane Cyclopentane CycloHexane Neopentane Isohexane n-Hexane
    n-Heptane n-Octane n-Nonane n-Decane n-Undecane n-Dodecane Benzene Toluene EthylBenzene
    m-Xylene o-Xylene p-Xylene""".split()
)


def squash(name: str) -> str:
    """What is left of a name without its case, punctuation and prefix: `HFC-134a` gives `r134a`."""
    text = re.sub(r"[^a-z0-9]", "", unicodedata.normalize("NFKC", name).lower())
    prefixes = "cfc|hcfc|hfc|hfo|hcfo|hc|freon|genetron|forane|suva|klea|refrigerant"
    text = re.sub(rf"^({prefixes})r?(?=\d|[mh]p\d)", "", text)
    return f"r{text}" if text[:1].isdigit() else text


ALIASES = {
    squash(alias): line.split(";")[0]
    for line in _NAMES.strip().splitlines()
    for alias in line.split(";")
}


def our_name(name: str) -> str:
    """Our name for a fluid in the list above, and any other name as it is."""
    return ALIASES.get(squash(name), name)
