"""Every picture of an enhanced tube says that its map is the plain tube's."""

import pytest
from matplotlib.text import Text

import flowmap as fm
from support import FINS, R22, TAPE

pytestmark = pytest.mark.usefixtures("close_figures", "compiled_as_for_users")
POINT = {"D": 8e-3, "G": 300, "x": 0.5, "dT": 4}
TUBE = {"mode": "condensation", "T": 313.15, "D": 8e-3, "G": 300, "x_in": 0.9, "x_out": 0.1}
NOTE = "The map is the plain tube's, not the twisted-tape tube's"


def plain_map():
    return fm.flow_map(R22, D=8e-3)


def tube(**more):
    return fm.size_tube("R22", **TUBE, wall=fm.WallTemperature(305), **more)


def ranking(**more):
    table = POINT | {"fluid": "R22", "T": 313.15, "x": [0.3, 0.6], "h": [4e3, 5e3]}
    return fm.assess(table, mode="condensation", **more)


PICTURES = {
    "map": lambda **more: fm.flow_map(R22, D=8e-3, **more).plot(),
    "contours": lambda **more: plain_map().plot(contours="h", **more),
    "points": lambda **more: plain_map().plot(points=fm.condensation(R22, **POINT, **more)),
    "overlay": lambda **more: fm.plot_maps([plain_map(), plain_map()], points=tube(**more)),
    "tube": lambda **more: tube(**more).plot(),
    "comparison": lambda **more: fm.compare(R22, mode="condensation", **POINT, **more).plot(),
    "parity": lambda **more: ranking(**more).plot(),
}


def words(picture):
    return " ".join(text.get_text() for text in picture.figure.findobj(Text))


@pytest.mark.parametrize("name", PICTURES)
def test_the_note_is_there_with_a_tape_alone(name):
    assert NOTE in words(PICTURES[name](enhancement=TAPE))
    assert "plain tube" not in words(PICTURES[name]())


def test_the_contours_of_h_are_those_of_the_maps_own_tube():
    assert "cavallini_2009" in words(fm.flow_map(R22, D=8e-3, enhancement=FINS).plot(contours="h"))
