"""Sort a call's points by what a default depends on: their diameter's span, and their slope's."""

from bisect import bisect
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from flowmap._shared.errors import collect_warnings
from flowmap._shared.numbers import single, to_si
from flowmap._shared.rectangle import Rectangle
from flowmap._shared.types import Real
from flowmap.catalogue.defaults import SIZE_EDGES, Size, Slope
from flowmap.predict.arguments import Given
from flowmap_kernels.channel import LEVEL, STEEP


class Geometry(NamedTuple):
    """All tubes of one geometry have the same default models."""

    size: Size
    slope: Slope


GEOMETRIES = tuple(Geometry(size, slope) for slope in Slope for size in Size)
SIZES = len(Size)
FIRST_LEVEL = SIZES * Slope.LEVEL  # the place of the smallest level tube in that list
ORDINARY_LEVEL = FIRST_LEVEL + Size.ORDINARY  # the code where no tube is given
UNKNOWN = len(GEOMETRIES)  # the code of a point whose diameter or inclination is missing
# Each slope begins at one of these. Exactly 30° is not steep, and exactly 0.01° is not level.
SLOPE_EDGES = (-STEEP, float(np.nextafter(-LEVEL, 0)), LEVEL, float(np.nextafter(STEEP, 90)))

GeometryCodes: TypeAlias = int | NDArray[np.uint8]  # places in GEOMETRIES


def geometry_codes(given: Given) -> GeometryCodes:
    """One code if it holds for all points, and otherwise one for each.

    Labelled arrays have to be aligned first.
    """
    size, slope = _spans(given)
    if isinstance(size, int) and isinstance(slope, int):
        return SIZES * slope + size
    try:
        codes = np.asarray(SIZES * slope + size, np.uint8)
    except ValueError:  # the check of the inputs names the shapes that do not fit
        return ORDINARY_LEVEL
    return np.minimum(codes, UNKNOWN, out=codes)


def one_geometry(given: Given) -> int | None:
    """The code that holds for all points, or None if they differ."""
    size, slope = _spans(given, each_point=False)
    return SIZES * slope + size if isinstance(size, int) and isinstance(slope, int) else None


def single_geometry(given: Given) -> Geometry:
    """That of one tube, as for a map or an exchanger."""
    code = one_geometry(given)
    if code is None:  # one of these is then refused
        for name, value in zip(("D", "inclination_deg"), _in_si(given), strict=True):
            single(name, value, low=-np.inf, high=np.inf)
    assert code is not None
    return GEOMETRIES[code]


def _in_si(given: Given) -> list[Real]:
    """The hydraulic diameter and the inclination. What is not given is NaN."""
    values: list[Real] = []
    for name in ("D", "inclination_deg"):
        value = given.get(name)
        if isinstance(value, Rectangle):
            value = value.hydraulic_diameter
        if value is None:
            value = np.nan
        elif not (isinstance(value, float) or type(value) is np.ndarray and value.dtype == float):
            with collect_warnings():  # the model warns when it takes the value
                value = to_si(name, value)
        values.append(value)
    return values


def _spans(given: Given, each_point: bool = True) -> tuple[GeometryCodes, GeometryCodes]:
    D, inclination = _in_si(given)
    return (
        _span(D, SIZE_EDGES, int(Size.ORDINARY), each_point),
        _span(inclination, SLOPE_EDGES, int(Slope.LEVEL), each_point),
    )


def _span(value: Real, edges: tuple[float, ...], usual: int, each_point: bool) -> GeometryCodes:
    """How many of the `edges` a value has reached, or `usual` if there is no value at all.

    Where the points differ it is an array, which is left empty unless `each_point` is wanted.
    """
    low = high = value
    if isinstance(value, np.ndarray):
        low = np.fmin.reduce(value, axis=None, initial=np.nan)
        high = np.fmax.reduce(value, axis=None, initial=np.nan)
    if low != low:
        return usual
    first, last = bisect(edges, low), bisect(edges, high)
    if first == last:
        return first
    if not each_point:
        return np.empty(0, np.uint8)
    spans = np.full(np.shape(value), first, np.uint8)
    for edge in edges[first:last]:
        spans += np.asarray(value >= edge).view(np.uint8)
    np.putmask(spans, np.isnan(value), UNKNOWN)
    return spans
