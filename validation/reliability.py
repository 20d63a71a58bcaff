"""How well the default blur comes true for each gas–liquid map, on the rows that it is made for."""

from collections.abc import Iterator
from pathlib import Path

import flowmap as fm
from flowmap.predict.probabilities import LARGE_PIPE
from flowmap.scoring.ranking import Score

FILE = "observed_regimes.csv"
# The least and the greatest inclination in degrees, and the maps that are made for those.
CASES = {
    "all": (-90, 90, ("barnea",)),
    "horizontal": (0, 0, ("taitel_dukler", "mandhane", "baker")),
    "upward, from 85°": (85, 90, ("mishima_ishii", "taitel_1980")),
}


def scores(folder: Path) -> Iterator[tuple[str, Score]]:
    """The name of each case, with the score of each of its maps."""
    points = fm.read_points(folder / FILE, mode="adiabatic")
    large = points[points["D"] > LARGE_PIPE]
    for case, (low, high, maps) in CASES.items():
        rows = large[large["inclination_deg"].between(low, high)]
        ranking = fm.assess(rows, mode="adiabatic", probabilities=True)
        yield from ((case, score) for score in ranking if score["model"] in maps)
