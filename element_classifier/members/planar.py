"""Plane geometry on top of shapely."""

from functools import lru_cache

import numpy as np
import shapely
from shapely import Geometry, Polygon

from structural_model.geometry import Floats, floats, unit

FINE = 0.5  # mm: what exporters lose by rounding
POINT_SPACING = 200.0
_MOST_POINTS = 2500


def polygons(shape: Geometry, least_area: float = 1.0) -> list[Polygon]:
    """The polygons in any geometry, the largest first."""
    parts = [shape] if isinstance(shape, Polygon) else shapely.get_parts(shapely.get_parts(shape))
    return sorted((p for p in parts if isinstance(p, Polygon) and p.area >= least_area), key=lambda p: -p.area)


def largest(shape: Geometry) -> Polygon:
    return next(iter(polygons(sound(shape))), Polygon())


def sound(shape: Geometry) -> Geometry:
    """Rounding can make a shape touch or cross itself."""
    return shape if shape.is_valid else shapely.make_valid(shape, method="structure", keep_collapsed=False)


def grown(shape: Geometry, margin: float) -> Geometry:
    return shapely.buffer(shape, margin, join_style="mitre")


def closed(shape: Geometry, crack: float = FINE) -> Geometry:
    """Without cracks up to twice `crack` wide, and without points that lie on a straight edge."""
    return shapely.simplify(grown(grown(shape, crack), -crack), FINE / 5)


def opened(shape: Geometry, sliver: float = FINE) -> Geometry:
    """Without slivers up to twice `sliver` wide."""
    return shapely.simplify(grown(grown(shape, -sliver), sliver), FINE / 5)


def widest(shape: Geometry) -> float:
    """The diameter of the largest circle that fits inside."""
    if shape.is_empty or shape.area < 1:
        return 0.0
    return 2 * float(shapely.maximum_inscribed_circle(shape, mean_width(shape) / 100).length)


def mean_width(shape: Geometry) -> float:
    """The width of the rectangle with this area and perimeter."""
    quarter = shape.length / 4
    return float(quarter - np.sqrt(max(quarter**2 - shape.area, 0.0)))


def centre(shape: Geometry) -> Floats:
    return floats(shapely.get_coordinates(shapely.centroid(shape))[0])


def shifted(shape: Geometry, offset: Floats) -> Geometry:
    return shapely.transform(shape, lambda xy: xy + offset)


def _envelope(shape: Geometry) -> tuple[Floats, Floats]:
    """A corner of the least rectangle around a shape, and the two sides from it."""
    corners = floats(shapely.get_coordinates(shapely.oriented_envelope(shape)))
    if len(corners) < 4:
        return corners[0], np.array([corners[-1] - corners[0], [0.0, 0.0]])
    return corners[0], corners[[1, 3]] - corners[0]


def sides(shape: Geometry) -> tuple[float, float]:
    """The short and the long side of the least rectangle around a shape."""
    if shape.is_empty:
        return 0.0, 0.0
    short, long = sorted(np.linalg.norm(_envelope(shape)[1], axis=1))
    return float(short), float(long)


def spread(shape: Geometry) -> Floats:
    """Points (n, 2) that stand for equal shares of an area. They turn with the shape."""
    return np.concatenate([_spread_over(part) for part in polygons(shape)] or [np.empty((0, 2))])


@lru_cache(maxsize=1024)
def _spread_over(part: Polygon) -> Floats:
    """A column has the same area of contact at both its ends, and often in the next storey."""
    corner, edges = _envelope(part)
    lengths = np.hypot(edges[:, 0], edges[:, 1])
    spacing = POINT_SPACING
    if part.area < 0.6 * lengths[0] * lengths[1]:  # a bent strip, which a coarse grid would miss
        spacing = min(spacing, mean_width(part) / 2)
    spacing = max(spacing, np.sqrt(part.area / _MOST_POINTS), np.sqrt(lengths[0] * lengths[1] / 250_000))
    least = 4 if lengths.max() < 4 * lengths.min() else 2
    first, second = (midpoints(max(least, int(np.ceil(length / spacing - 0.01)))) for length in lengths)
    points = (corner + first[:, None, None] * edges[0] + second[None, :, None] * edges[1]).reshape(-1, 2)
    inside = points[shapely.contains_xy(part, points[:, 0], points[:, 1])]
    return floats(inside if len(inside) else shapely.get_coordinates(part.representative_point()))


def midpoints(count: int) -> Floats:
    """The middles of `count` equal parts of the range from 0 to 1."""
    return floats((np.arange(count) + 0.5) / count)


def facing(first: Geometry, second: Geometry, gap: float) -> tuple[Floats, float]:
    """Points along the edges of `first` that face `second` across at most `gap`, and the length of those edges."""
    around = shapely.box(*(floats(first.bounds) + np.array([-2, -2, 2, 2]) * gap))
    near = shapely.intersection(first.boundary, grown(shapely.intersection(second, around), gap))
    corners, line = shapely.get_coordinates(shapely.get_parts(near), return_index=True)
    joined = line[1:] == line[:-1]
    starts, steps = corners[:-1][joined], np.diff(corners, axis=0)[joined]
    probes = unit(steps)[:, ::-1] * [-1, 1] * (gap + FINE)
    middles = starts + steps / 2
    # An edge that merely ends at the other shape, or meets it corner to corner, has nothing in front of it.
    faces = shapely.intersects(second, shapely.linestrings(np.stack([middles - probes, middles + probes], axis=1)))
    lengths = np.linalg.norm(steps[faces], axis=1)
    total = float(lengths.sum())
    if total < FINE:
        return np.empty((0, 2)), 0.0
    ends = np.cumsum(lengths)
    stations = midpoints(max(3, int(np.ceil(total / POINT_SPACING - 0.01)))) * total
    edge = np.searchsorted(ends, stations)
    share = 1 - (ends[edge] - stations) / lengths[edge]
    return starts[faces][edge] + steps[faces][edge] * share[:, None], total
