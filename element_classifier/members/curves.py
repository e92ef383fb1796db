"""The true curve behind a run of facets. Exporters put the facets' corners on it, and their middles inside."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from structural_model.geometry import Floats, distances_along, floats, unit

STEP = np.radians(1.5)  # between the points of a mid-line
_DENSE = 1500


@dataclass(frozen=True, eq=False)
class Circle:
    centre: Floats
    radius: float

    def angles(self, points: Floats) -> Floats:
        return floats(np.unwrap(np.arctan2(*(points - self.centre).T[::-1])))

    def at(self, angles: Floats) -> Floats:
        return floats(self.centre + self.radius * np.column_stack([np.cos(angles), np.sin(angles)]))


def is_closed(line: Floats) -> bool:
    return len(line) > 3 and bool(np.allclose(line[0], line[-1], rtol=0, atol=1e-3))


def fit_circle(points: Floats) -> Circle | None:
    """The circle through all the points, if there is one. An end may have been cut off within a facet."""
    inner = points[1:-1] if len(points) >= 7 else points
    mean = inner.mean(axis=0)
    local = inner - mean
    solution = np.linalg.lstsq(np.column_stack([2 * local, np.ones(len(local))]), (local**2).sum(axis=1))[0]
    circle = Circle(mean + solution[:2], float(np.sqrt(solution[2] + solution[:2] @ solution[:2])))
    errors = np.linalg.norm(inner - circle.centre, axis=1) - circle.radius
    return circle if len(points) > 2 and np.abs(errors).max() < 2.0 else None


def _smoothed(side: Floats) -> Floats:
    from scipy.interpolate import CubicSpline  # slow to load, and seldom needed

    along = distances_along(side)
    if len(side) == 2:
        return floats(np.linspace(side[0], side[1], _DENSE))
    spline = CubicSpline(along, side, bc_type="periodic" if is_closed(side) else "not-a-knot")
    return floats(spline(np.linspace(0, along[-1], _DENSE)))


def through(corners: Floats) -> Floats:
    """A fine line along the circle, or else the smooth curve, through some points."""
    circle = fit_circle(corners)
    line = _arc(circle, corners, corners) if circle else None
    if circle is None or line is None:
        return floats(_smoothed(corners)[np.linspace(0, _DENSE - 1, 3 * len(corners)).round().astype(int)])
    return line if np.diff(circle.angles(corners[:2]))[0] > 0 else line[::-1]


def mid_line(first: Floats, second: Floats) -> tuple[Floats, Floats] | None:
    """The curve half-way between two sides, where they face each other, and the thickness along it."""
    if is_closed(first) and not is_closed(second):
        first, second = second, first
    one, other = fit_circle(first), fit_circle(second)
    if one and other:
        thickness = abs(one.radius - other.radius)
        if np.linalg.norm(one.centre - other.centre) < 0.03 * thickness:
            line = _arc(Circle((one.centre + other.centre) / 2, (one.radius + other.radius) / 2), first, second)
            return None if line is None else (line, np.full(len(line), thickness))
    return _between(_smoothed(first), _smoothed(second))


def _arc(circle: Circle, first: Floats, second: Floats) -> Floats | None:
    start, end = np.sort(circle.angles(first)[[0, -1]])
    if not is_closed(second):
        other = np.sort(circle.angles(second)[[0, -1]])
        other += 2 * np.pi * np.round(((start + end) / 2 - other.mean()) / (2 * np.pi))
        start, end = max(start, other[0]), min(end, other[1])
    if end <= start:
        return None
    line = circle.at(np.linspace(start, end, max(12, round((end - start) / STEP)) + 1))
    return np.vstack([line[:-1], line[:1]]) if is_closed(first) else line


def _between(first: Floats, second: Floats) -> tuple[Floats, Floats] | None:
    nearest = KDTree(second).query(first)[1]
    tangents = unit(np.gradient(second, axis=0))[nearest]
    past = ((first - second[nearest]) * tangents).sum(axis=1)
    across = second[nearest] + past[:, None] * tangents
    facing = np.flatnonzero(np.abs(past) < np.linalg.norm(np.diff(second, axis=0), axis=1).max())
    if len(facing) < 10:
        return None
    middle, thickness = ((first + across) / 2)[facing], np.linalg.norm(first - across, axis=1)[facing]
    headings = np.unwrap(np.arctan2(*np.diff(first[facing], axis=0).T[::-1]))
    count = int(np.clip(np.abs(np.diff(headings)).sum() / STEP, 12, 300))
    kept = np.linspace(0, len(middle) - 1, count + 1).round().astype(int)
    if is_closed(first) and len(facing) == len(first):
        middle[-1] = middle[0]
    return middle[kept], thickness[kept]
