"""The space that each idealised member fills, in coordinates of its own."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Iterator
from functools import cached_property

import numpy as np
import shapely
from scipy.spatial.transform import Rotation
from shapely import Polygon

from structural_analysis.elements.frame import Section
from structural_model.geometry import UP, Bools, Box, Floats, Frame, Ints, distances_along, floats, unit
from structural_model.members import Block, Member, Panel, Rod

_FACET = np.radians(5)  # the turn between the points that stand for a curve


class Body(ABC):
    """A polygon, in the first two coordinates, times a range of the third."""

    member: Member
    thickness: float  # the least size across it

    def __init__(self, polygon: Polygon, low: float, high: float) -> None:
        self.polygon = polygon
        shapely.prepare(polygon)
        self.bounds = Box(floats([*polygon.bounds[:2], low]), floats([*polygon.bounds[2:], high]))
        self.volume = float(polygon.area * (high - low))

    @abstractmethod
    def to_own(self, points: Floats) -> Floats: ...

    @abstractmethod
    def to_model(self, own: Floats) -> Floats: ...

    @cached_property
    def corners(self) -> Floats:
        """Points on its edges, enough to bound it."""
        ring = shapely.get_coordinates(self._boundary().exterior)
        return self.to_model(np.vstack([np.column_stack([ring, np.full(len(ring), w)]) for w in self._levels()]))

    def _boundary(self) -> Polygon:
        return self.polygon

    def _levels(self) -> Floats:
        return floats([self.bounds.low[2], self.bounds.high[2]])

    @cached_property
    def box(self) -> Box:
        return Box.around(self.corners)

    @cached_property
    def plan(self) -> Polygon:
        """Its convex outline seen from above."""
        return shapely.convex_hull(shapely.multipoints(self.corners[:, :2]))

    @property
    def bottom(self) -> float:
        return float(self.box.low[2])

    @property
    def top(self) -> float:
        return float(self.box.high[2])

    def holds(self, own: Floats) -> Bools:
        inside: Bools = (own[:, 2] > self.bounds.low[2]) & (own[:, 2] < self.bounds.high[2])
        inside[inside] = shapely.contains_xy(self.polygon, own[inside, 0], own[inside, 1])
        return inside

    def contains(self, points: Floats) -> Bools:
        inside: Bools = np.all((points >= self.box.low - 20) & (points <= self.box.high + 20), axis=1)
        if inside.any():
            inside[inside] = self.holds(self.to_own(points[inside]))
        return inside

    def distance(self, points: Floats) -> Floats:
        own = self.to_own(points)
        beyond = own[:, 2] - np.clip(own[:, 2], self.bounds.low[2], self.bounds.high[2])
        return floats(np.hypot(shapely.distance(self.polygon, shapely.points(own[:, :2])), beyond))


class PanelBody(Body):
    """(u, v, w) of the mid-surface."""

    member: Panel

    def __init__(self, panel: Panel) -> None:
        super().__init__(panel.outline, -panel.thickness / 2, panel.thickness / 2)
        self.member, self.thickness, self.surface = panel, panel.thickness, panel.surface
        self.curved = panel.surface.profile is not None
        self.period = float(panel.surface.stations[-1]) if panel.surface.is_ring else 0.0

    @cached_property
    def radius(self) -> float:
        """The mean radius of the profile."""
        if self.surface.profile is None:
            return np.inf
        steps = np.diff(self.surface.profile, axis=0)
        turn = np.abs(np.diff(np.unwrap(np.arctan2(steps[:, 1], steps[:, 0])))).sum()
        return float(self.surface.stations[-1] * (1 - 1 / len(steps)) / turn) if turn > 1e-6 else np.inf

    @property
    def level(self) -> bool:
        """Flat, and nearer to a floor than to a wall."""
        return not self.curved and abs(self.surface.frame.z[2]) > 0.8

    def to_own(self, points: Floats) -> Floats:
        own = self.surface.to_surface(points)
        if self.period:
            start = self.bounds.centre[0] - self.period / 2
            own[:, 0] = start + (own[:, 0] - start) % self.period
        return own

    def to_model(self, own: Floats) -> Floats:
        return self.surface.to_model(own[:, :2], own[:, 2])

    def _boundary(self) -> Polygon:
        return shapely.segmentize(self.polygon, self.radius * _FACET) if np.isfinite(self.radius) else self.polygon

    def _facets(self) -> Iterator[tuple[Frame, float, float]]:
        """A frame at the start of each flat strip, with the strip's first and last u."""
        count = int(self.bounds.size[0] / (self.radius * _FACET)) + 1
        u = np.linspace(self.bounds.low[0], self.bounds.high[0], count + 1)
        points = self.surface.to_model(np.column_stack([u, np.zeros_like(u)]))
        for index, x in enumerate(unit(np.diff(points, axis=0))):
            y = self.surface.frame.y
            yield Frame(points[index], np.array([x, y, np.cross(x, y)])), u[index], u[index + 1]

    @cached_property
    def facets(self) -> list[tuple[Frame, float, float]]:
        return list(self._facets())

    def crosses(self, starts: Floats, ends: Floats) -> Bools:
        """Whether each straight path passes through the mid-surface."""
        crossed = np.zeros(len(starts), bool)
        for frame, first, last in self.facets:
            before, after = (starts - frame.origin) @ frame.z, (ends - frame.origin) @ frame.z
            through = np.flatnonzero(before * after < 0)
            share = (before[through] / (before[through] - after[through]))[:, None]
            u, v, _ = frame.to_local(starts[through] + share * (ends[through] - starts[through])).T
            hit = (u >= -1) & (u <= last - first + 1) & shapely.intersects_xy(self.polygon, first + u, v)
            crossed[through[hit]] = True
        return crossed


class RodBody(Body):
    """(y, z) of the section, and the length along the axis."""

    member: Rod

    def __init__(self, rod: Rod) -> None:
        self.member = rod
        self.axis = rod.axis[np.concatenate([[True], np.linalg.norm(np.diff(rod.axis, axis=0), axis=1) > 1e-3])]
        steps = np.diff(self.axis, axis=0)
        self.stations = distances_along(self.axis)
        self.length = float(self.stations[-1])
        super().__init__(rod.section, 0.0, self.length)
        self.thickness = float(self.bounds.size[:2].min())
        self.depth = float(self.bounds.size[:2].max())
        self.frames = _carried(rod.frame.axes, unit(steps))

    @cached_property
    def section(self) -> Section:
        return Section.of(self.polygon)

    @cached_property
    def upright(self) -> bool:
        return bool(abs(unit(self.axis[-1] - self.axis[0])[2]) > 0.8)

    def piece(self, station: Floats) -> Ints:
        return np.clip(np.searchsorted(self.stations, station, side="right") - 1, 0, len(self.frames) - 1)

    def to_own(self, points: Floats) -> Floats:
        if len(self.frames) == 1:
            return floats((points - self.axis[0]) @ self.frames[0, [1, 2, 0]].T)
        local = np.einsum("sij,psj->psi", self.frames, points[:, None] - self.axis[:-1])
        beyond = local[:, :, 0] - np.clip(local[:, :, 0], 0, np.diff(self.stations))
        piece = np.argmin(beyond**2 + (local[:, :, 1:] ** 2).sum(axis=2), axis=1)
        x, y, z = local[np.arange(len(points)), piece].T
        return np.column_stack([y, z, x + self.stations[piece]])

    def to_model(self, own: Floats) -> Floats:
        if len(self.frames) == 1:
            return floats(self.axis[0] + own @ self.frames[0, [1, 2, 0]])
        piece = self.piece(own[:, 2])
        local = np.column_stack([own[:, 2] - self.stations[piece], own[:, :2]])
        return floats(self.axis[piece] + np.einsum("pi,pij->pj", local, self.frames[piece]))

    def on_axis(self, stations: Floats) -> Floats:
        return self.to_model(np.column_stack([np.zeros((len(stations), 2)), stations]))

    def _levels(self) -> Floats:
        return self.stations


class BlockBody(Body):
    """The model's own coordinates."""

    member: Block

    def __init__(self, block: Block) -> None:
        super().__init__(block.footprint, block.mesh.box.low[2], block.mesh.box.high[2])
        self.member = block
        self.thickness = float(self.bounds.size.min())
        self.volume = min(self.volume, abs(block.mesh.volume) or self.volume)

    def to_own(self, points: Floats) -> Floats:
        return points

    def to_model(self, own: Floats) -> Floats:
        return own


def _carried(axes: Floats, tangents: Floats) -> Floats:
    """The frame of each piece of an axis: the one before, turned by the least angle."""
    frames = []
    for tangent in tangents:
        turn = np.cross(axes[0], tangent)
        if (sine := np.linalg.norm(turn)) > 1e-9:
            axes = Rotation.from_rotvec(turn / sine * np.arctan2(sine, axes[0] @ tangent)).apply(np.array(axes))
        frames.append(axes)
    return np.array(frames)


def body_of(member: Member) -> Body:
    """Raises ValueError for a member without size."""
    body: Body
    if isinstance(member, Panel):
        body = PanelBody(member)
    elif isinstance(member, Rod):
        body = RodBody(member)
    elif isinstance(member, Block):
        body = BlockBody(member)
    else:
        raise TypeError(f"no body for a {type(member).__name__}")
    if not (body.volume > 1 and body.polygon.is_valid and np.isfinite(body.corners).all()):
        raise ValueError("its idealised shape has no volume or crosses itself")
    return body


def plan_axes(members: Iterable[Body]) -> Floats:
    """Two directions in plan, along the largest member."""
    largest = max(members, key=lambda body: round(body.volume, -3), default=None)
    x = floats([1, 0, 0])
    if isinstance(largest, PanelBody):
        x = np.cross(largest.surface.frame.y, UP)
    elif isinstance(largest, RodBody):
        x = (largest.axis[-1] - largest.axis[0]) * [1, 1, 0]
    x = unit(x) if np.linalg.norm(x) > 1e-6 else floats([1, 0, 0])
    return np.array([x, np.cross(UP, x)])


def hidden(starts: Floats, ends: Floats, bodies: Collection[Body]) -> Bools:
    """Whether each straight path starts inside a member, or passes through a slab or wall."""
    blocked = np.zeros(len(starts), bool)
    if not len(starts) or not bodies:
        return blocked
    reach = Box.around(np.vstack([starts, ends]))
    for body in bodies:
        if body.box.meets(reach):
            free = np.flatnonzero(~blocked)
            blocked[free] = body.contains(starts[free])
            if isinstance(body, PanelBody):
                blocked[free] |= body.crosses(starts[free], ends[free])
    return blocked
