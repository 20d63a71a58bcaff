"""One visitor's page: its state, its layout, and what each action does."""

import io
from base64 import b64decode
from collections.abc import Mapping
from html import escape
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import urlencode

from bokeh.document import Document
from bokeh.events import Tap
from bokeh.layouts import column, row
from bokeh.models import Button, Column, CustomJS, Div, FileInput
from matplotlib.figure import Figure

from flowmap._shared.errors import InputError, collect_warnings
from flowmap._shared.style import SIZE
from flowmap.explorer import report
from flowmap.explorer.controls import Controls, message, say
from flowmap.explorer.plots import MAP_WIDTH, SIDE_WIDTH, CurvePlot, MapPlot
from flowmap.explorer.scene import Scene
from flowmap.explorer.settings import DEFAULTS, Calls, following
from flowmap.maps.flow_map import FlowMap, flow_map, traced_of
from flowmap.maps.several import plot_maps
from flowmap.predict.arguments import Given
from flowmap.tables.marks import DRAWN, Marks, marks_of
from flowmap.tables.read_points import Reading

_ADDRESS = 'history.replaceState(null, "", "?" + code.tags[0])'
_COPY = "navigator.clipboard.writeText(code.tags[1])"
_DOWNLOAD = """
const link = document.createElement("a")
link.download = cb_obj.tags[0]
link.href = URL.createObjectURL(new Blob([cb_obj.tags[1]]))
link.click()
"""


class Page:
    """`good` are the settings that are shown, and `errors` says why the `refused` ones are not."""

    def __init__(self, document: Document, start: Scene, texts: Mapping[str, str]) -> None:
        self.document, self.scene, self.good = document, start, dict(texts)
        self.refused: dict[str, str] = {}
        self.errors: dict[str, str] = {}
        self.pinned: FlowMap | None = None
        self.marks: Marks | None = None
        self._waiting: dict[str, str] = {}
        self._loading = False
        self.controls, self.map, self.curve = Controls(self._changed), MapPlot(), CurvePlot()
        for drawing in self.map.drawings.values():
            drawing.figure.on_event("tap", self._tapped)
        self.numbers = Div(name="numbers", width=SIDE_WIDTH - 160, css_classes=["numbers"])
        self.section = Div(name="section", width=135)
        self.chances = Div(name="probabilities", width=SIDE_WIDTH - 10, css_classes=["chances"])
        self.warnings = message("warnings", SIDE_WIDTH - 10, "#8A4B00")
        self.notes = message("notes", MAP_WIDTH - 10, "#8A4B00")
        self.code = Div(name="code", width=MAP_WIDTH + SIDE_WIDTH - 10, disable_math=True)
        address = CustomJS(code=_ADDRESS, args={"code": self.code})
        self.code.js_on_change("tags", address)
        document.js_on_event("document_ready", address)
        side = column(
            self.curve.figure, row(self.section, self.numbers), self.chances, self.warnings
        )
        middle = row(column(self.map.layout, self._actions(), self.notes), side)
        self.layout = row(self.controls.layout, column(middle, self.code))

    def _actions(self) -> Column:
        self.pin, figure, curves, copy = (
            Button(label=label) for label in ("Pin this map", "Save SVG", "Save CSV", "Copy Python")
        )
        self.pin.on_click(self._pin)
        figure.on_click(lambda: self._send(figure, "flowmap.svg", self._svg()))
        curves.on_click(lambda: self._send(curves, "flowmap.csv", self.scene.csv(self.pinned)))
        for button in (figure, curves):
            button.js_on_change("tags", CustomJS(code=_DOWNLOAD))
        copy.js_on_click(CustomJS(code=_COPY, args={"code": self.code}))
        self.file = FileInput(title="Points from a table", width=MAP_WIDTH - 10)
        self.file.on_change("value", self._uploaded)
        self.file.on_change("filename", self._uploaded)
        return column(row(self.pin, figure, curves, copy), self.file)

    def _changed(self, name: str, text: str) -> None:
        """A slider sends changes faster than they can be drawn, so only the latest one is."""
        if not self._waiting:
            self.document.add_timeout_callback(self._catch_up, 10)
        self._waiting.pop(name, None)
        self._waiting[name] = text

    def _catch_up(self) -> None:
        waiting, self._waiting = self._waiting, {}
        for name, text in waiting.items():
            self.apply(following(name, text))
        self.show()

    def apply(self, change: Mapping[str, str]) -> None:
        """Take on a change, with those refused before if it mends them, or else blame its first."""
        blamed = next(iter(change))
        for name in change:
            self.refused.pop(name, None)
            self.errors.pop(name, None)
        for mended in (self.refused, {}) if self.refused else ({},):
            try:
                self.scene = Scene(Calls.of(texts := {**self.good, **mended, **change}), self.scene)
            except InputError as error:
                self.errors[blamed] = str(error)
                continue
            self.good, self.refused = texts, {} if mended else self.refused
            self.errors = {name: why for name, why in self.errors.items() if name in self.refused}
            return
        self.refused |= change

    def restore(self, texts: Mapping[str, str]) -> None:
        """The settings of an address. If they fail together, the good ones are still taken."""
        given = {name: texts[name] for name in DEFAULTS if name in texts}
        first = [following(name, given[name]) for name in ("mode", "drive") if name in given]
        if given:
            self.apply({name: text for part in (*first, given) for name, text in part.items()})
        if self.refused:
            self.refused, self.errors = {}, {}
            for name, text in given.items():
                self.apply(following(name, text))

    def show(self) -> None:
        scene, python = self.scene, self.scene.python()
        self.controls.show(self.good | self.refused, self.errors, scene)
        self.map.show(scene, self.pinned, self.marks)
        self.curve.show(scene)
        self.numbers.text, self.section.text = report.numbers(scene), report.cross_section(scene)
        self.chances.text = report.probability_bars(scene)
        self.warnings.update(text=(said := report.warnings(scene)), visible=bool(said))
        self.code.text = f'<pre style="white-space:pre-wrap;margin:0">{escape(python)}</pre>'
        self.code.tags = [urlencode(self.good), python]

    def _tapped(self, event: Tap) -> None:
        window = traced_of(self.scene.map).window
        if window.low[0] < event.x < window.high[0] and window.low[1] < event.y < window.high[1]:
            G, x = traced_of(self.scene.map).flow_at(event.x, event.y)
            digits = 6 if x > 0.99 else 3
            self.apply({"G": f"{G:.4g}", "x": f"{x:.{digits}g}"})
            self.show()

    def _pin(self) -> None:
        self.pinned = None if self.pinned else self.scene.map
        self.pin.label = "Unpin" if self.pinned else "Pin this map"
        self.show()

    def _send(self, button: Button, name: str, text: str) -> None:
        button.tags = [name, text, 1 + (button.tags or [0])[-1]]

    def _svg(self) -> str:
        figure, text, traced = Figure(SIZE, layout="constrained"), io.StringIO(), self.scene.map
        points = self.marks or self.scene.calls.flow
        with collect_warnings():
            if self.pinned:
                other, axes = traced_of(self.pinned), traced_of(traced).recipe["axes"]
                recipe: Given = {**other.recipe, "axes": axes, "G_max": None}
                pinned = flow_map(other.sat, **recipe)
                plot_maps([traced, pinned], figure.add_subplot(), points=points)
            else:
                traced.plot(figure.add_subplot(), points)
        figure.savefig(text, format="svg")
        return text.getvalue()

    def _uploaded(self, attr: str, old: str, new: str) -> None:
        """The name and the content arrive one by one, and the file is read once for both."""
        if not self._loading:
            self.document.add_timeout_callback(self._load, 50)
        self._loading = True

    def _load(self) -> None:
        self._loading = False
        name, traced = Path(str(self.file.filename)).name, traced_of(self.scene.map)
        with TemporaryDirectory() as folder, collect_warnings() as notes:
            path = Path(folder, f"table{Path(name).suffix[:8]}")
            path.write_bytes(b64decode(str(self.file.value)))
            try:
                points = Reading().read(path, traced.mode, DRAWN)[0]
                self.marks = marks_of(points, traced.sat, traced.channel)
                notes.insert(0, f"{len(self.marks['x'])} points from {name}.")
            except InputError as error:
                notes[:] = [str(error)]
        say(self.notes, " ".join(notes).replace(str(path), name).replace(path.name, name))
        self.show()
