"""A channel of a TDMS file."""

import struct
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from flowmap._shared.errors import InputError, did_you_mean, listed
from flowmap.signals.recording import Recording, library, time_unit
from flowmap.signals.time_column import timed
from flowmap.signals.trace import Origin
from flowmap.tables.headings import same_heading, split_unit

if TYPE_CHECKING:
    from nptdms import TdmsChannel


def read_tdms(path: Path, channel: str | None, time: str | None) -> Recording:
    nptdms = library("nptdms", "A TDMS file")
    try:
        with path.open("rb") as stream, nptdms.TdmsFile.open(stream) as file:
            channels = [own for group in file.groups() for own in group.channels()]
            recording = _recording(path, channels, channel, time)
            is_cut = file.file_status.incomplete_final_segment
    except InputError:
        raise
    except (ValueError, KeyError, EOFError, NotImplementedError, struct.error) as error:
        raise InputError(f"{path} cannot be read as TDMS: {error}.") from None
    remarks = (f"{path} is cut short, and its last samples are lost.",) if is_cut else ()
    return recording._replace(origin=recording.origin._replace(remarks=remarks))


def _recording(
    path: Path, channels: list["TdmsChannel"], channel: str | None, time: str | None
) -> Recording:
    if time is None:
        clocks = [own for own in channels if time_unit(own.name) is not None]
    else:
        clocks = [_named(path, channels, time)]
    signals = [own for own in channels if own not in clocks]
    if channel is None and len(signals) != 1:
        raise InputError(f"{path} has {_all(channels)}. Choose one with --channel (channel=).")
    signal = signals[0] if channel is None else _named(path, channels, channel)
    if signal in clocks or signal.dtype.kind not in "biuf":
        raise InputError(f"{path}: {signal.name!r} holds times or text, and is no signal.")

    stem, unit = split_unit(signal.name)
    recording = Recording(f"{path}, {stem}", signal[:], unit or _unit_of(signal))
    step = signal.properties.get("wf_increment", 1)  # LabVIEW writes 1 where it knows none
    if time is None and step > 0 and step != 1:
        return recording._replace(rate=1 / step, origin=Origin("from its wf_increment"))
    for clock in clocks:
        in_step = time is not None or clock.group_name == signal.group_name
        if in_step and len(clock) == len(signal) > 0 and clock.dtype.kind in "iufM":
            times, unit = clock[:], time_unit(clock.name) or _unit_of(clock)
            if clock.dtype.kind == "M":
                times, unit = (times - times[0]) / np.timedelta64(1, "s"), "s"
            return timed(recording, times.astype(float), clock.name, unit, "values[{}]".format)
    if time is not None:
        raise InputError(f"time = {time!r}: in {path} it has no time for each of the samples.")
    return recording


def _unit_of(channel: "TdmsChannel") -> str:
    return str(channel.properties.get("unit_string", ""))


def _full_name(channel: "TdmsChannel") -> str:
    return f"{channel.group_name}/{channel.name}"


def _all(channels: list["TdmsChannel"]) -> str:
    names = [repr(_full_name(own)) for own in channels[:30]]
    return f"the channels {listed(names)}" if names else "no channels"


def _named(path: Path, channels: list["TdmsChannel"], name: str) -> "TdmsChannel":
    """By its name, with or without its group and its unit, or by its place from 1."""

    def has_name(own: "TdmsChannel") -> bool:
        forms = [own.name, _full_name(own), f"{own.name} [{_unit_of(own)}]"]
        return any(same_heading(f, name) for form in forms for f in (form, split_unit(form)[0]))

    found = list(filter(has_name, channels))
    if len(found) > 1:
        raise InputError(f"{path} has {_all(found)}. Name one in full.")
    if found:
        return found[0]
    if name.isdecimal() and 0 < int(name) <= len(channels):
        return channels[int(name) - 1]
    near = did_you_mean(name, [own.name for own in channels])
    raise InputError(f"{path} has no channel {name!r}.{near} It has {_all(channels)}.")
