"""The uncertainties of operating points, as lines on a map."""

import numpy as np

from flowmap._shared.numbers import Inputs
from flowmap._shared.types import Real
from flowmap.maps.traced import TracedMap
from flowmap.maps.window import INSIDE
from flowmap.predict.arguments import Given

# Along a bar, in standard deviations. It is curved on most axes, and NaN lifts the pen after it.
_STEPS = np.append(np.linspace(-1, 1, 9), np.nan)


def error_bars(traced: TracedMap, G: Real, x: Real, columns: Given) -> np.ndarray:
    """The places of one line through all the bars that the `u_x` and `u_G` of `columns` give."""
    bars = [np.empty((0, 2))]
    for name in ("u_x", "u_G"):
        if name not in columns:
            continue
        inputs = Inputs()
        flow = (inputs.add("G", G), inputs.add("x", x), inputs.add(name, columns[name]))
        G_bar, x_bar, u = (column.reshape(-1, 1) for column in np.broadcast_arrays(*flow))
        if name == "u_x":
            x_bar = np.clip(x_bar + u * _STEPS, INSIDE, 1 - INSIDE)
        else:
            G_bar = np.maximum(G_bar + u * _STEPS, INSIDE * G_bar)
        places = np.stack(np.broadcast_arrays(*traced.place(G_bar, x_bar)), axis=-1)
        places[:, -1] = np.nan
        bars.append(places[u[:, 0] > 0].reshape(-1, 2))
    return np.concatenate(bars)
