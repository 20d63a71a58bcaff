"""Synthetic signals whose time fraction is known, and the files that rigs write of them."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np
import pandas as pd

import flowmap as fm

RATE = 2000
ACTIVITY = dict(band=(20, 400), window=0.05)


class Synthetic(NamedTuple):
    trace: fm.Trace
    sheared: np.ndarray

    @property
    def tf(self):
        return self.sheared.mean()

    @property
    def frequency(self):
        return np.sum(np.diff(self.sheared.astype(int)) == 1) / self.trace.duration


def synthetic(tf, seed=0, seconds=30, r=4):
    """The modes alternate with gamma-distributed stays. In shear the noise is r times as strong."""
    random, t = np.random.default_rng([seed, round(100 * tf)]), np.arange(seconds * RATE) / RATE
    ends = np.cumsum(random.gamma(4, np.tile([0.6 * (1 - tf), 0.6 * tf], 5 * seconds) / 4))
    sheared = np.digitize(t, ends) % 2 == 1
    noise = random.normal(size=t.size) * (0.1 + 0.1 * (r - 1) * sheared)
    return Synthetic(fm.Trace(3 + 0.5 * np.sin(1.4 * np.pi * t) + 0.02 * t + noise, RATE), sheared)


def references(**arguments):
    return {"gravity": synthetic(0, **arguments).trace, "shear": synthetic(1, **arguments).trace}


def write_csv(path, values, **format):
    table = pd.DataFrame({"time [s]": np.arange(len(values)) / RATE, "light [V]": values})
    table.round(5).to_csv(path, index=False, **format)


def write_tdms(path, values):
    from nptdms import ChannelObject, TdmsWriter

    record = {"wf_increment": 1 / RATE, "unit_string": "V"}
    with TdmsWriter(path) as writer:
        writer.write_segment(
            [
                ChannelObject("rig", "pressure", np.sin(np.arange(len(values))), record),
                ChannelObject("rig", "light", values, record),
            ]
        )


def frames_of(values):
    """The signal is the brightness of the left half. The right half flickers by itself."""
    frames = np.random.default_rng(0).integers(60, 200, len(values), np.uint8)
    frames = np.tile(frames[:, None, None], (1, 16, 32))
    frames[:, :, :16] = np.round(40 * values)[:, None, None]
    return frames


def write_video(path, values, playback=30):
    """With a lossy codec."""
    import av

    with av.open(str(path), "w") as container:
        stream = container.add_stream("mpeg4", Fraction(playback), {"qmin": "4", "qmax": "4"})
        stream.width, stream.height, stream.thread_count = 32, 16, 1
        for frame in frames_of(values):
            container.mux(stream.encode(av.VideoFrame.from_ndarray(frame, "gray")))
        container.mux(stream.encode())
