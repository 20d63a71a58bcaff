"""Tints that fade toward the lines, and error bars."""

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from pytest import approx

import flowmap as fm
from flowmap._shared.style import REGIME_COLOURS

pytestmark = pytest.mark.usefixtures("close_figures")
R22 = fm.saturation("R22", T=313.15)


def colour_at(ax, x, G):
    ax.figure.canvas.draw()
    pixels = np.asarray(ax.figure.canvas.buffer_rgba())[::-1, :, :3] / 255
    across, up = np.round(ax.transData.transform((x, G))).astype(int)
    return pixels[up, across]


def bars_of(ax):
    (line,) = [line for line in ax.lines if line.get_gid() == "errors"]
    return line.get_xydata().reshape(-1, 10, 2)[:, [0, -2]]


def test_a_tint_is_whole_where_the_regime_is_sure_and_pale_beside_a_line():
    chart = fm.flow_map(R22, D=8e-3)
    ax = chart.plot(contours="confidence", blur=0.15)
    x_IA = fm.classify(R22, D=8e-3, G=400, x=0.5).x_IA
    tint = np.array(to_rgb(REGIME_COLOURS["annular"]))
    assert colour_at(ax, 0.9, 400) == approx(tint, abs=0.01)
    assert colour_at(ax, x_IA + 0.008, 400) == approx(0.85 + 0.15 * tint, abs=0.01)

    def legend(ax):
        return " ".join(text.get_text() for text in ax.get_legend().get_texts())

    assert "borrowed" not in legend(ax)
    assert "borrowed" in legend(chart.plot(contours="confidence", samples=8))


@pytest.mark.parametrize("wrong", [{"dT": 4}, {"fill": False}])
def test_what_has_no_use_there_is_refused(wrong):
    with pytest.raises(fm.InputError, match=next(iter(wrong))):
        fm.flow_map(R22, D=8e-3).plot(contours="confidence", **wrong)


def test_error_bars_from_a_file_and_on_other_axes(tmp_path):
    file = tmp_path / "seen.csv"
    file.write_text("G,x,u_x [%],u_G\n300,0.4,3,20\n500,0.6,,\n")
    ends = bars_of(fm.flow_map(R22, D=8e-3).plot(points=file))
    assert ends == approx(np.array([[[0.37, 300], [0.43, 300]], [[0.4, 280], [0.4, 320]]]))

    ends = bars_of(fm.flow_map(R22, D=8e-3, axes="superficial").plot(points=file))
    assert ends[1] == approx(np.outer([280, 320], [0.4 / R22.rho_v, 0.6 / R22.rho_l]))
