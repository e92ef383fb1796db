"""A body between two coaxial cylinders, whatever the shape of its ends: a lining segment, a skew vault."""

import numpy as np

from element_classifier.members.body import Body, axes_about, upwards
from element_classifier.members.curves import STEP, Circle
from element_classifier.members.ribbons import Leg
from structural_model.geometry import UP, Bools, Floats, floats, unit

_TOLERANCE = 2.0
_WIDEST_FACET = np.radians(31.0)


def fit_cylinder(body: Body, guess: Floats) -> tuple[Floats, Leg] | None:
    """Axes whose z is the cylinders' axis, and the leg in their x-y plane."""
    axes = axes_about(guess)
    found = _faces(body, axes)
    if found is None:
        return None
    centre, faces = found
    outer, inner = (_corners_of(body, side) for side in faces)
    if min(len(outer), len(inner)) < 8:
        return None
    origin = np.append(centre, (outer @ axes[2]).mean()) @ axes

    def radii(x: Floats, points: Floats) -> Floats:
        local = (points - origin) @ axes.T
        offsets = local - np.append(x[:2], 0.0)
        return floats(np.linalg.norm(np.cross(offsets, unit([x[2] / 1e3, x[3] / 1e3, 1.0])), axis=1))

    def errors(x: Floats) -> Floats:
        return np.concatenate([(found := radii(x, points)) - found.mean() for points in (outer, inner)])

    from scipy.optimize import least_squares  # slow to load, and seldom needed

    best = least_squares(errors, np.zeros(4), method="lm", max_nfev=100)
    greater, lesser = (float(radii(best.x, points).mean()) for points in (outer, inner))
    every = radii(best.x, body.mesh.vertices[body.is_corner])
    if np.abs(best.fun).max() > _TOLERANCE or every.max() > greater + 5 or every.min() < lesser - 5:
        return None
    direction = upwards(unit([best.x[2] / 1e3, best.x[3] / 1e3, 1.0]) @ axes)
    true = axes_about(UP if direction[2] > 1 - 1e-9 else direction)
    circle = Circle(true[:2] @ (origin + best.x[:2] @ axes[:2]), (greater + lesser) / 2)
    if _is_coarse(circle, outer @ true[:2].T):
        return None
    line = _arc(circle, body.corners[faces[0] | faces[1]] @ true[:2].T)
    return true, Leg(line, greater - lesser, greater - lesser, curved=True)


def _corners_of(body: Body, faces: Bools) -> Floats:
    used = np.unique(body.mesh.triangles[faces])
    return floats(body.mesh.vertices[used[body.is_corner[used]]])


def _is_coarse(circle: Circle, corners: Floats) -> bool:
    """Whether the facets are too few or too wide to stand for a curve."""
    angles = np.sort(np.angle((corners - circle.centre) @ np.array([1, 1j])))
    facet, opening = np.sort(np.diff(angles, append=angles[0] + 2 * np.pi))[-2:]
    return bool(facet > min(_WIDEST_FACET, (2 * np.pi - opening) / 2.5))


def _faces(body: Body, axes: Floats) -> tuple[Floats, tuple[Bools, Bools]] | None:
    """The point that most normals pass through, and the faces that look away from it and towards it."""
    middles, normals = body.corners.mean(axis=1) @ axes[:2].T, body.normals @ axes[:2].T
    tangents = normals[:, ::-1] * [-1, 1]
    along = np.abs(body.normals @ axes[2]) < 0.15
    weights = body.areas * along
    for limit in (0.5, 0.8, 0.9, 0.95):
        matrix = (tangents.T * weights) @ tangents
        if np.linalg.det(matrix) <= 1e-5 * np.trace(matrix) ** 2:
            return None
        centre = np.linalg.solve(matrix, (tangents.T * weights) @ (tangents * middles).sum(axis=1))
        outwards = (unit(middles - centre) * normals).sum(axis=1) * along
        weights = body.areas * (np.abs(outwards) > limit)
    faces = (outwards > 0.95, outwards < -0.95)
    return (centre, faces) if min(body.areas[side].sum() for side in faces) > 0.08 * body.area else None


def _arc(circle: Circle, triangles: Floats) -> Floats:
    """The part of the circle that the triangles span."""
    places = (triangles - circle.centre) @ np.array([1, 1j])
    facet = float(np.ptp(np.angle(places / places[:, :1]), axis=1).max())
    angles = np.sort(np.angle(places).ravel())
    gaps = np.diff(angles, append=angles[0] + 2 * np.pi)
    if gaps.max() <= facet + 1e-6:
        ring = circle.at(np.linspace(0, 2 * np.pi, round(2 * np.pi / STEP), endpoint=False) + angles[0])
        return np.vstack([ring, ring[:1]])
    start, span = angles[(np.argmax(gaps) + 1) % len(angles)], 2 * np.pi - gaps.max()
    return circle.at(start + np.linspace(0, span, max(12, round(span / STEP)) + 1))
