"""Every plot, from a journal's column to a slide."""

import io
import pickle
import re
from pathlib import Path

import matplotlib
import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.colors import to_rgb
from matplotlib.legend import Legend
from pytest import approx

import flowmap as fm
from examples.synthetic_observations import observations
from flowmap._shared.style import REGIME_COLOURS
from flowmap.maps.atlas import atlas
from support.pictures import COLUMN, MAPS, PLOTS, R22, SLIDE, chart, drawn_texts, faults_of

pytestmark = pytest.mark.usefixtures("close_figures", "compiled_as_for_users")


def words(figure):
    return [" ".join(text.get_text().split()) for text in drawn_texts(figure)]


@pytest.mark.parametrize("kind", PLOTS)
@pytest.mark.parametrize("style", [COLUMN, {}], ids=["column", "default"])
def test_no_text_leaves_the_figure_or_overlaps_another(kind, style):
    with matplotlib.rc_context(style):
        before = dict(matplotlib.rcParams)
        figure = PLOTS[kind]().figure
        assert faults_of(figure) == []
        assert {**matplotlib.rcParams, "backend": ""} == {**before, "backend": ""}
    if style:
        assert figure.get_figwidth() == 3.5
        assert all(ax.get_position().width > 0.5 for ax in figure.axes)
    if kind in MAPS:
        assert tuple(figure.get_size_inches()) == style.get("figure.figsize", (7, 5.2))
        assert figure.axes[0].get_position().width > 0.5


@pytest.mark.parametrize("kind", PLOTS)
def test_a_title_of_ones_own_stays_text_and_the_legend_can_go(kind):
    with matplotlib.rc_context(SLIDE):
        figure = PLOTS[kind](title=r"$5 a \metre$", legend=False).figure
        assert r"\$5 a \metre\$" in words(figure) and not figure.findobj(Legend)
        assert faults_of(figure) == []
        assert min(text.get_fontsize() for text in drawn_texts(figure)) > 12


def test_a_figure_with_no_layout_and_one_that_is_resized_later_are_fitted_too():
    with matplotlib.rc_context({"font.size": 8}):
        plain, ax = pyplot.subplots(figsize=(3.5, 2.8))
        chart().plot(ax, points=observations())
        resized = chart().plot(points=observations()).figure
        resized.set_size_inches(3.5, 2.8)
        resized.axes[0].set_title("A title of the user's own, which is too long for one line here")
        for figure in (plain, resized, pickle.loads(pickle.dumps(resized))):
            assert faults_of(figure) == [] and figure.axes[0].get_position().width > 0.7


def test_the_users_own_margins_and_legend_are_left_alone():
    figure, ax = pyplot.subplots()
    chart().plot(ax, points=observations())
    figure.subplots_adjust(left=0.3)
    ax.get_legend().remove()
    figure.set_size_inches(5, 4)
    figure.draw_without_rendering()
    assert ax.get_position().x0 == approx(0.3) and ax.get_legend() is None


def test_every_regime_is_named_on_the_map_or_in_the_legend_and_no_name_covers_a_point():
    with matplotlib.rc_context(COLUMN):
        ax = chart(G_max=800).plot(points=(seen := observations()))
        assert {"Stratified", "Stratified-wavy", "Intermittent", "Annular"} <= {*words(ax.figure)}
        places = ax.transData.transform(seen[["x", "G"]].to_numpy())
        assert ax.texts and not any(t.get_window_extent().count_contains(places) for t in ax.texts)


@pytest.mark.parametrize("kind", ["pdf", "eps"])
def test_files_have_no_type_3_fonts_and_no_transparency(kind, run, caplog):
    file = io.BytesIO()
    chart().plot(contours="confidence", samples=32).figure.savefig(file, format=kind)
    assert run(f"map R22 -T 40C -D 8mm -D 4mm --size 90x70mm -o m.{kind}").code == 0
    for content in (file.getvalue(), Path(f"m.{kind}").read_bytes()):
        assert not re.search(rb"/Type3|/FontType 3 ", content)
        assert re.search(rb"/CIDFontType2|/FontType 42", content)
    assert matplotlib.rcParams["pdf.fonttype"] == 3 and "transparen" not in caplog.text


def test_the_flags_of_a_figure(run):
    assert run("map R22 -T 40C -D 3/8in --size 3.5x2.8 --title Mine --no-legend -o m.svg").code == 0
    picture = Path("m.svg").read_text()
    assert 'width="252pt" height="201.6pt"' in picture and "Mine" in picture
    assert "legend" not in picture
    assert "Each side must be from 2 to 50" in run("map R22 -T 40C -D 8mm --size 90x70").err
    assert "a width and a height" in run("map R22 -T 40C -D 8mm --size 3.5").err
    assert "--size: for a figure" in run("compare R22 -T 40C -D 8mm -G 300 --dT 4 --size 4x3").err


@pytest.mark.parametrize(
    ("text", "inches"), [("3/8in", 0.375), ('3/8"', 0.375), ("1 1/8 in", 1.125), ("1⅛in", 1.125)]
)
def test_fractions_of_an_inch(text, inches, run):
    assert run(f"map R22 -T 40C -D '{text}' --json").json["D"] == approx(0.0254 * inches)


def test_neighbouring_regimes_differ_in_grey():
    def lightness(regime):
        linear = ((np.array(to_rgb(REGIME_COLOURS[regime])) + 0.055) / 1.055) ** 2.4
        return 116 * np.cbrt(linear @ [0.2126, 0.7152, 0.0722])

    settings = {"condensation": {}, "boiling": {"q": 1e4}, "adiabatic": {}}
    maps = [m for mode, more in settings.items() for m in atlas(R22, mode, {"D": 8e-3, **more})[0]]
    pairs = {tuple(name.split("/")) for each in maps for name in each.boundaries}
    assert len(pairs) > 20
    assert [pair for pair in pairs if abs(np.subtract(*map(lightness, pair))) < 5] == []


def test_points_that_flowmap_labelled_are_called_predicted(run):
    Path("runs.csv").write_text("G,x\n300,0.7\n300,0.3\n")
    Path("seen.csv").write_text("G,x,regime\n300,0.7,annular\n300,0.3,slug\n")
    for name, source in (("runs", "Predicted"), ("seen", "Observed")):
        assert run(f"classify {name}.csv --fluid R22 -T 40C -D 8.38mm -o out.csv").code == 0
        for points in ("out.csv", fm.read_points("out.csv")):
            assert f"{source}: annular" in words(chart().plot(points=points).figure)
    found = fm.classify(R22, D=8.38e-3, G=300, x=[0.3, 0.7]).to_frame()
    assert "Predicted: annular" in words(chart().plot(points=found).figure)


@pytest.mark.parametrize(
    ("column", "said"),
    [
        ({"fluid": "R134a"}, "2 of the points are for another fluid, 'R134a', than the map's R22"),
        ({"T": [313.0, 333.15]}, "1 of the points .* 40 °C, by up to 20.0 K; 5 K is tolerated"),
        ({"D": 0.01}, "8.38 mm, by up to 19%; 10% is tolerated"),
    ],
)
def test_points_of_another_state_get_a_note(column, said, tmp_path):
    import pandas as pd

    table = pd.DataFrame({"G": 300, "x": [0.3, 0.6], **column})
    table.to_csv(tmp_path / "t.csv", index=False)
    for points in (table, tmp_path / "t.csv"):
        with pytest.warns(fm.RangeWarning, match=said) as caught:
            chart().plot(points=points)
        assert len(caught) == 1
