"""Find the regions of any classifier on the unit square.

The tracer knows nothing of any map, since boundaries can be vertical, fold back, or be absent.
"""

from collections.abc import Callable

import numpy as np
import shapely
from shapely import Geometry

Classifier = Callable[[np.ndarray, np.ndarray], np.ndarray]

# 128 even cells miss the thin regions of some maps. Those at the edges are divided further, since
# on the axes of x and G most regimes of air and water lie within 1% of an edge.
_AT_EDGE = np.array([1 / 32, 1 / 16, 1 / 8, 1 / 4, 1 / 2, 3 / 4, 3 / 2]) / 200
TICKS = np.unique([*np.linspace(0, 1, 201), *_AT_EDGE, *(1 - _AT_EDGE)])
NODES, CELLS = (TICKS[:, None], TICKS[None, :]), len(TICKS) - 1
BISECTIONS = 8
BISECTIONS_FOR_A_PICTURE = 3  # a line is then within 0.3 pixels, on axes 1000 pixels wide


def trace(
    classify: Classifier, codes: np.ndarray | None = None, bisections: int = BISECTIONS
) -> dict[int, Geometry]:
    """For each code that `classify(u, v)` gives, the geometry that it fills.

    `codes` are those at the `NODES`, if they are known.
    """
    codes = classify(*NODES) if codes is None else codes

    # The grid's edges whose ends differ: each one's first node, and the step to its second.
    along_u = _indices_where(codes[1:] != codes[:-1])
    along_v = _indices_where(codes[:, 1:] != codes[:, :-1])
    nodes = np.concatenate([along_u, along_v])
    steps = np.repeat([[1, 0], [0, 1]], [len(along_u), len(along_v)], axis=0)
    if not len(nodes):
        return {int(codes[0, 0]): shapely.box(0, 0, 1, 1)}

    first, share = codes[tuple(nodes.T)], np.full(len(nodes), 0.5)
    start = TICKS[nodes]
    edge = TICKS[nodes + steps] - start
    for k in range(bisections):
        same = classify(*(start + edge * share[:, None]).T) == first
        share += np.where(same, 1, -1) / 2 ** (k + 2)
    crossings = start + edge * share[:, None]

    segments = np.concatenate([_within_cells(nodes, steps, crossings), _frame(crossings)])
    lines = shapely.line_merge(shapely.multilinestrings(shapely.linestrings(segments)))
    faces = shapely.get_parts(shapely.polygonize(shapely.get_parts(lines)))

    # Every face has nodes at the ends of the crossed edges. One interior point would not do: in a
    # thin face it can fall on the wrong side of the true boundary.
    voters = np.concatenate([nodes, nodes + steps])
    votes, (u, v) = codes[tuple(voters.T)], TICKS[voters].T
    regions: dict[int, list[Geometry]] = {}
    for face in faces:
        shapely.prepare(face)
        winner = np.bincount(votes[shapely.intersects_xy(face, u, v)], minlength=1).argmax()
        regions.setdefault(int(winner), []).append(face)
    return {code: shapely.union_all(parts) for code, parts in sorted(regions.items())}


def _indices_where(grid: np.ndarray) -> np.ndarray:
    """What `np.argwhere` gives, in a tenth of its time."""
    return np.column_stack(np.unravel_index(np.flatnonzero(grid), grid.shape))


def _within_cells(nodes: np.ndarray, steps: np.ndarray, crossings: np.ndarray) -> np.ndarray:
    """Segments that join a cell's crossings: two directly, and three or four at their mean."""
    cells, points = np.concatenate([nodes, nodes - steps[:, ::-1]]), np.tile(crossings, (2, 1))
    inside = ((cells >= 0) & (cells < CELLS)).all(axis=1)
    keys, points = cells[inside] @ [CELLS, 1], points[inside]
    order = np.argsort(keys, kind="stable")
    keys, points = keys[order], points[order]
    _, starts, counts = np.unique(keys, return_index=True, return_counts=True)
    means = np.repeat(np.add.reduceat(points, starts) / counts[:, None], counts, axis=0)
    paired = np.repeat(counts == 2, counts)
    spokes = np.stack([points[~paired], means[~paired]], axis=1)
    return np.concatenate([points[paired].reshape(-1, 2, 2), spokes])


def _frame(crossings: np.ndarray) -> np.ndarray:
    """The square's outline as segments, cut wherever a boundary meets it."""
    on_frame = crossings[((crossings == 0) | (crossings == 1)).any(axis=1)]
    points = np.concatenate([on_frame, [[0, 0], [1, 0], [1, 1], [0, 1]]])
    points = points[np.argsort(np.arctan2(*(points - 0.5).T))]
    return np.stack([points, np.roll(points, 1, axis=0)], axis=1)
