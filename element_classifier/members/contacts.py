"""Where bodies touch, overlap or stand within a modelling gap of each other."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Geometry

from element_classifier.members.body import PARALLEL, PLAN, Body, View, axes_about, distinct
from element_classifier.members.part import Part
from element_classifier.members.planar import FINE, POINT_SPACING, facing, mean_width, midpoints, spread
from structural_model.geometry import UP, Floats, floats
from structural_model.members import Panel, Rod, Role

MODELLING_GAP = 30.0 + FINE
_LEAST_WIDTH = 3.0  # a narrower overlap is rounding
_INSIDE = 1.0  # a face is read this far inside its body


@dataclass(frozen=True, eq=False)
class Touch:
    """A contact between two parts."""

    first: Part
    second: Part
    points: Floats
    area: float
    gap: float

    def other(self, part: Part) -> Part:
        return self.second if part is self.first else self.first

    @property
    def height(self) -> float:
        return float(self.points[:, 2].mean())


@dataclass(frozen=True, eq=False)
class _Patch:
    points: Floats
    area: float
    gap: float = 0.0


def near_pairs(first: Sequence[Part], second: Sequence[Part], reach: float) -> Iterator[tuple[int, int]]:
    """The places of the parts whose boxes are within reach of each other, in order."""
    if not first or not second:
        return
    a, b = (np.array([(p.body.mesh.box.low, p.body.mesh.box.high) for p in parts]) for parts in (first, second))
    a, b = a.reshape(-1, 6), b.reshape(-1, 6)
    a += np.repeat([-reach, reach], 3)
    i, j = shapely.STRtree(shapely.box(*b[:, [0, 1, 3, 4]].T)).query(shapely.box(*a[:, [0, 1, 3, 4]].T))
    level = (a[i, 2] <= b[j, 5]) & (b[j, 2] <= a[i, 5])
    yield from sorted(zip(i[level].tolist(), j[level].tolist(), strict=True))


def find_touches(parts: Sequence[Part]) -> list[Touch]:
    reach = MODELLING_GAP + 2 * max((_clearance(part) for part in parts), default=0.0)
    found = (touch(parts[i], parts[j]) for i, j in near_pairs(parts, parts, reach) if i < j)
    return [one for one in found if one]


def _clearance(part: Part) -> float:
    """A neighbour may stop at the finishes, which were taken off the bearing layer."""
    return min(sum(layer.thickness for layer in part.solid.finishes), 200.0)


def touch(first: Part, second: Part, gap: float = MODELLING_GAP) -> Touch | None:
    gap += max(_clearance(first), _clearance(second))
    if not first.body.mesh.box.grown(gap).meets(second.body.mesh.box):
        return None
    axes = _cutting_axes(first, second)
    a, b = first.body.view(axes), second.body.view(axes)
    patches = _overlaps(a, b, one_layer=Role.SLAB in (first.role, second.role) and axes[2, 2] > 0.5)
    patches = patches or _nearest(_faces(a, b, gap) + _faces(b, a, gap) + _sides(a, b, gap))
    if not (a.is_stepped and b.is_stepped) and (normal := _common_plane(first.body, second.body, gap)) is not None:
        patches = max(patches, _across(first.body, second.body, normal, gap), key=_area)
    if not patches:
        return None
    patches = _whole_section(first, b, patches) or _whole_section(second, a, patches) or patches
    return Touch(first, second, _evened(patches), _area(patches), round(min(patch.gap for patch in patches), 1))


def _area(patches: list[_Patch]) -> float:
    return sum(patch.area for patch in patches)


def _common_plane(first: Body, second: Body, gap: float) -> Floats | None:
    """The normal of the largest face of one body that has a face of the other just in front of it."""
    mine, theirs = (np.argsort(-body.areas.round())[:200] for body in (first, second))
    normals = first.normals[mine]
    ahead = normals @ second.corners[theirs, 0].T - (normals * first.corners[mine, 0]).sum(axis=1)[:, None]
    facing_each_other = (normals @ second.normals[theirs].T < -PARALLEL) & (np.abs(ahead) <= gap)
    matched = facing_each_other.any(axis=1)
    if not matched.any():
        return None
    alike = normals[matched] @ normals[matched].T > PARALLEL
    return floats(normals[matched][np.argmax(alike @ first.areas[mine][matched])])


def _across(first: Body, second: Body, normal: Floats, gap: float) -> list[_Patch]:
    """A joint that lies askew to both bodies, as between the tapered rings of a lining."""
    axes = axes_about(normal)
    return _nearest(_faces(first.view(axes), second.view(axes), gap))


def _whole_section(column: Part, slab: View, patches: list[_Patch]) -> list[_Patch]:
    """A column that meets a slab askew bears with its whole section, not only with the corner that touches."""
    rod, normal = column.member, slab.axes[2]
    if not isinstance(rod, Rod) or rod.role is not Role.COLUMN or not 0.5 < rod.frame.x @ normal < 1 - 1e-6:
        return []
    level = float(patches[0].points.mean(axis=0) @ normal)

    def along_the_axis(yz: Floats) -> Floats:
        points = rod.frame.origin + yz @ rod.frame.axes[1:]
        onward = (level - points @ normal) / (rod.frame.x @ normal)
        return floats((points + np.outer(onward, rod.frame.x)) @ slab.axes[:2].T)

    inside = float(np.clip(level, slab.low + _INSIDE, slab.high - _INSIDE))
    shape = _common(shapely.transform(rod.section, along_the_axis), slab.section(inside))
    return [_Patch(slab.to_model(spread(shape), level), shape.area, patches[0].gap)] if shape else []


def _cutting_axes(first: Part, second: Part) -> Floats:
    """Both bodies are cut square to one direction: that in which the more telling of them is a prism."""
    z = max((_grain(first), _grain(second)), key=lambda grain: grain[0])[1]
    return PLAN if abs(z[2]) > 1 - 1e-9 else axes_about(z)


def _grain(part: Part) -> tuple[float, Floats]:
    member = part.member
    if isinstance(member, Panel) and member.surface.profile is not None:
        return 2, member.surface.frame.y
    if isinstance(member, Panel) and member.role is Role.SLAB:
        return 3 + member.surface.frame.z[2], member.surface.frame.z
    if isinstance(member, Rod) and member.role is Role.BEAM and len(member.axis) == 2:
        return 1 + abs(member.frame.x[2]), member.frame.z
    return 0, UP


def _layers(a: View, b: View) -> list[tuple[float, float]]:
    """The stretches of their common height within which neither section changes much."""
    low, high = max(a.low, b.low), min(a.high, b.high)
    if high - low < _LEAST_WIDTH:
        return []
    levels = np.concatenate([a.levels, b.levels])
    levels = levels[(levels > low) & (levels < high)]
    if len(levels) > 12:
        levels = np.linspace(low, high, 9)
    elif not (a.is_stepped and b.is_stepped):
        levels = np.concatenate([levels, np.linspace(low, high, int(np.clip((high - low) // 300, 1, 7)) + 1)])
    levels = distinct(np.concatenate([[low, high], levels]), _LEAST_WIDTH)
    return list(zip(levels[:-1].tolist(), levels[1:].tolist(), strict=True))


def _common(first: Geometry, second: Geometry) -> Geometry | None:
    if not shapely.intersects(first, second):
        return None
    shape = shapely.intersection(first, second)
    return shape if shape.area > 1 and mean_width(shape) > _LEAST_WIDTH else None


def _stacked(view: View, xy: Floats, low: float, high: float, least: int) -> Floats:
    count = max(least, int(np.ceil((high - low) / POINT_SPACING - 0.01)))
    return np.concatenate([view.to_model(xy, level) for level in low + midpoints(count) * (high - low)])


def _overlaps(a: View, b: View, one_layer: bool) -> list[_Patch]:
    found = []
    for low, high in _layers(a, b):
        if shape := _common(a.section((low + high) / 2), b.section((low + high) / 2)):
            found.append((low, high, shape))
    if not found:
        return []
    if one_layer:
        middle = (found[0][0] + found[-1][1]) / 2
        shape = max(found, key=lambda layer: (round(layer[2].area), -abs(layer[0] + layer[1] - 2 * middle)))[2]
        return [_Patch(a.to_model(spread(shape), middle), shape.area)]
    return [
        _Patch(_stacked(a, spread(shape), low, high, 1), shape.area * max(1.0, (high - low) / mean_width(shape)))
        for low, high, shape in found
    ]


def _faces(lower: View, upper: View, gap: float) -> list[_Patch]:
    """Where a face of one body that looks up meets a face of the other that looks down."""
    patches = []
    rise = upper.levels[None, :-1] - lower.levels[1:, None]
    for i, j in zip(*np.nonzero((rise > -2 * _LEAST_WIDTH) & (rise <= gap)), strict=True):
        top, bottom = float(lower.levels[i + 1]), float(upper.levels[j])
        if shape := _common(lower.section(top - _INSIDE), upper.section(bottom + _INSIDE)):
            patches.append(_Patch(lower.to_model(spread(shape), (top + bottom) / 2), shape.area, max(bottom - top, 0)))
    return patches


def _sides(a: View, b: View, gap: float) -> list[_Patch]:
    patches = []
    for low, high in _layers(a, b):
        one, other = sorted((a.section((low + high) / 2), b.section((low + high) / 2)), key=lambda shape: shape.area)
        if one.is_empty or (distance := float(shapely.distance(one, other))) > gap:
            continue
        xy, length = facing(one, other, min(gap, distance + 10.0))
        if length > 10.0:
            patches.append(_Patch(_stacked(a, xy, low, high, 2), length * (high - low), distance))
    return patches


def _nearest(patches: list[_Patch]) -> list[_Patch]:
    """Where two bodies do touch, the clearances between their other faces are meant."""
    least = min((patch.gap for patch in patches), default=0.0)
    return [patch for patch in patches if patch.gap <= least + 5.0]


def _evened(patches: list[_Patch]) -> Floats:
    """The points of several patches, thinned where a small patch would count for more than its area."""
    if len(patches) == 1:
        return patches[0].points
    main = max(patches, key=lambda patch: patch.area)
    kept = []
    for patch in patches:
        count = int(np.ceil(len(main.points) * patch.area / main.area))
        few = count < len(patch.points) / 2
        kept.append(patch.points[(midpoints(count) * len(patch.points)).astype(int)] if few else patch.points)
    return np.concatenate(kept)
