"""The mean brightness in a region of a video, or of numbered images, a frame at a time."""

import re
from array import array
from collections.abc import Iterator
from itertools import pairwise
from numbers import Integral
from pathlib import Path

import numpy as np

from flowmap._shared.errors import InputError, listed
from flowmap.signals.recording import Recording, Stamps, library
from flowmap.signals.trace import Origin, Region

VIDEOS = (".mp4", ".m4v", ".avi", ".mov", ".mkv", ".webm", ".wmv", ".mpg", ".mpeg", ".cine")
IMAGES = (".png", ".tif", ".tiff", ".bmp", ".jpg", ".jpeg", ".pgm")
FASTEST_PLAYBACK = 60.0  # frames a second


def read_video(path: Path, region: Region | None, rate_is_given: bool) -> Recording:
    av = library("av", "A video")
    times = array("d")
    try:
        with path.open("rb") as file, av.open(file) as container:
            if not container.streams.video:
                raise InputError(f"{path} has no pictures.")
            stream = container.streams.video[0]
            rate, announced = float(stream.average_rate or 0), stream.frames

            def frames() -> Iterator[np.ndarray]:
                for frame in container.decode(stream):
                    times.append(np.nan if frame.time is None else frame.time)
                    yield frame.to_ndarray(format="gray")

            recording = _brightness(path, frames(), region)
    except av.FFmpegError as error:
        raise InputError(f"{path} cannot be read as a video: {error.strerror}.") from None

    remarks = []
    if len(times) < announced:
        remarks.append(f"{path} gave {len(times)} of the {announced} frames that it announces.")
    if 0 < rate <= FASTEST_PLAYBACK and not rate_is_given:
        remarks.append(
            f"{path} has {rate:.4g} frames a second, which may be the rate of playback. Give the "
            "camera's with --rate (rate=)."
        )
    in_order = np.sort(times)  # some containers stamp frames in the order of their decoding
    return recording._replace(
        rate=rate or None,
        origin=recording.origin._replace(rate_from="from the video", remarks=tuple(remarks)),
        stamps=None if np.isnan(in_order).any() else Stamps(in_order, "frame {}".format),
        why_no_rate="the video records none",
    )


def read_images(folder: Path, region: Region | None) -> Recording:
    """In the order of the last number in each name."""
    numbered = sorted(
        (int(found[-1]), path.name)
        for path in folder.iterdir()
        if path.suffix.lower() in IMAGES
        and not path.name.startswith(".")
        and (found := re.findall(r"\d+", path.stem))
    )
    if not numbered:
        raise InputError(f"{folder} has no numbered images that end in {listed(IMAGES, 'or')}.")
    for (number, name), (following, other) in pairwise(numbered):
        if number == following:
            raise InputError(f"{folder}: {name} and {other} have one number. Keep one series.")
    recording = _brightness(folder, (_image(folder / name) for _, name in numbered), region)
    numbers = np.array([number - numbered[0][0] for number, _ in numbered], float)
    return recording._replace(
        stamps=Stamps(numbers, lambda k: numbered[k][1]), why_no_rate="images record none"
    )


def _image(path: Path) -> np.ndarray:
    from PIL import Image

    try:
        with Image.open(path) as image:
            is_grey = image.mode[0] in "IF"  # with more than eight bits, which are kept
            return np.asarray(image if is_grey else image.convert("L"))
    except (OSError, Image.DecompressionBombError) as error:
        raise InputError(f"{path} cannot be read as an image: {error}.") from None


def _brightness(path: Path, frames: Iterator[np.ndarray], region: Region | None) -> Recording:
    first = next(frames, None)
    if first is None:
        raise InputError(f"{path} has no pictures.")
    left, top, right, bottom = region = _checked(path, region, first)
    means = array("d", [first[top:bottom, left:right].mean()])
    for frame in frames:
        if (frame.shape, frame.dtype) != (first.shape, first.dtype):
            raise InputError(f"{path}: frame {len(means)} has another size or depth than frame 0.")
        means.append(frame[top:bottom, left:right].mean())
    origin = Origin(frame=first, region=region)
    return Recording(str(path), np.asarray(means), "grey level", origin=origin)


def _checked(path: Path, region: Region | None, frame: np.ndarray) -> Region:
    height, width = frame.shape
    if region is None:
        return 0, 0, width, height
    is_sequence = isinstance(region, list | tuple | np.ndarray)
    if is_sequence and len(region) == 4 and all(isinstance(edge, Integral) for edge in region):
        left, top, right, bottom = map(int, region)
        if 0 <= left < right <= width and 0 <= top < bottom <= height:
            return left, top, right, bottom
    raise InputError(
        f"region = {region!r:.60}: must be left, top, right and bottom, in whole pixels from the "
        f"top left corner. The frames of {path} are {width} wide and {height} high."
    )
