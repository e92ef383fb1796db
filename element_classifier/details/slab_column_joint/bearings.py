"""Where columns bear on a floor: from below, from above, or both."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely import Point, Polygon

from element_classifier.details.slab_column_joint.floors import Floor, Piece, is_column
from structural_model.details.joint_position import Position
from structural_model.geometry import Floats, floats
from structural_model.members import Block, Member, Rod, Role

_STUB = 250.0  # mm; a column that stands out of the slab by less carries nothing on that side
_BESIDE = 100.0
_LOWEST_STOREY = 1900.0
_BACKFILL = 1000.0  # mm between a footing and a ground slab, at most


@dataclass(frozen=True, eq=False)
class Head:
    """A drop panel, column head or pedestal."""

    member: Block
    footprint: Polygon
    depth: float  # beyond the slab: the mean around the column, which is on the safe side where it tapers


@dataclass(frozen=True, eq=False)
class Support:
    member: Member
    section: Polygon  # in the floor's frame
    head: Head | None = None


@dataclass(frozen=True, eq=False)
class Bearing:
    below: Support | None
    above: Support | None
    wall: Position | None = None
    extent: Polygon | None = None  # at a wall: the part of the floor that belongs to its end or corner
    partners: tuple[int, ...] = ()  # and the other walls there

    @property
    def supports(self) -> list[Support]:
        return [support for support in (self.below, self.above) if support]

    @property
    def main(self) -> Support:
        return self.supports[0]

    @cached_property
    def centre(self) -> Floats:
        return floats(shapely.get_coordinates(self.main.section.centroid)[0])

    @property
    def members(self) -> tuple[int, ...]:
        own = (support.member.index for support in self.supports)
        heads = (support.head.member.index for support in self.supports if support.head)
        return tuple(dict.fromkeys((*own, *heads, *self.partners)))


def pieces_at(floor: Floor, shape: Polygon, margin: float) -> list[Piece]:
    """The slabs near a shape; first the one that has most of it."""
    if len(floor.pieces) == 1:
        return list(floor.pieces)
    near = [piece for piece in floor.pieces if piece.outline.distance(shape) <= margin]
    around = shape.buffer(_BESIDE)
    return sorted(
        near or floor.pieces,
        key=lambda piece: (
            -round(piece.outline.intersection(around).area, -2),
            floor.survey.global_id(piece.panel.index),
        ),
    )


def sides_of(floor: Floor, member: Member, piece: Piece) -> tuple[bool, bool]:
    """Whether a member stands below the slab, and above it."""
    low, high = floor.heights(member)
    return low < piece.low - _STUB, high > piece.high + _STUB


def _section(floor: Floor, rod: Rod) -> Polygon:
    """The rod's section where its axis meets the floor. That of a leaning column is taken square to its axis."""
    axis = floor.frame.to_local(rod.axis)
    order = np.argsort(axis[:, 2])
    centre = floats([np.interp(0.0, axis[order, 2], axis[order, coordinate]) for coordinate in (0, 1)])
    across = (rod.frame.axes[1:] @ floor.frame.axes.T)[:, :2]
    return shapely.transform(_rounded(rod.section), lambda points: points @ across + centre)


def _rounded(section: Polygon) -> Polygon:
    """The circle that a many-sided section stands for."""
    radii = np.hypot(*shapely.get_coordinates(section.convex_hull).T)
    solid = section.area > 0.9 * math.pi * radii.max() ** 2
    return (
        Point(0, 0).buffer(radii.mean())
        if len(radii) > 12 and np.ptp(radii) < 0.01 * radii.max() and solid
        else section
    )


def _head(floor: Floor, block: Block, section: Polygon, piece: Piece, below: bool) -> Head | None:
    low, high = floor.heights(block)
    height = piece.low - low if below else high - piece.high
    footprint = floor.footprint(block)
    if height < 10 or footprint.area < 1.05 * section.area:
        return None
    inside = max(high - low - height, 0.0) * footprint.area
    depth = (abs(block.mesh.volume) - inside - section.area * height) / (footprint.area - section.area)
    return Head(block, footprint, min(max(depth, 0.0), height))


def _is_other_support(member: Member) -> bool:
    return member.role is Role.WALL or (member.role in (Role.COLUMN, Role.PILE) and not is_column(member))


def in_line(floor: Floor, bearing: Bearing) -> Iterator[int]:
    """The walls and the columns of other materials that pass their load straight on to a bearing's column."""
    centre = bearing.main.section.centroid
    for other in floor.besides_columns:
        if (
            _is_other_support(other)
            and floor.footprint(other).intersects(centre)
            and sides_of(floor, other, floor.pieces[0])[bool(bearing.below)]
        ):
            yield other.index


def beams_in_slab(floor: Floor, bearing: Bearing) -> list[int]:
    """Those that stand out rule the joint out; these lie within the slab, and their shear is the slab's."""
    survey = floor.survey
    at_column = {other for member in bearing.members for other, _ in survey.neighbours(member)}
    beams = (survey.structure.members[index] for index in sorted(at_column.intersection(floor.touching)))
    return [beam.index for beam in beams if beam.role is Role.BEAM]


def _supports(floor: Floor) -> tuple[list[Support], list[Support]]:
    """The columns below the floor, and those above it."""
    members = floor.survey.structure.members
    heads: dict[int, list[Block]] = {member.index: [] for member in floor.members if is_column(member)}
    for block in floor.members:
        if isinstance(block, Block) and block.role is Role.HEAD:
            for other, _ in floor.survey.neighbours(block.index):
                if is_column(members[other]):
                    heads.setdefault(other, []).append(block)
    found: tuple[list[Support], list[Support]] = ([], [])
    for index, blocks in sorted(heads.items()):
        rod = members[index]
        if not isinstance(rod, Rod) or abs(rod.frame.x @ floor.frame.z) < 0.5:
            continue
        section = _section(floor, rod)
        piece = pieces_at(floor, section, _BESIDE)[0]
        for side, stands in enumerate(sides_of(floor, rod, piece)):
            if stands:
                own = (_head(floor, block, section, piece, side == 0) for block in blocks)
                found[side].append(Support(rod, section, next(filter(None, own), None)))
    return found


def _paired(below: list[Support], above: list[Support]) -> Iterator[Bearing]:
    """A column that stands on the one below shares its joint."""
    free = list(above)
    for lower in below:
        overlapping = [upper for upper in free if _overlap(lower.section, upper.section) > 0.25]
        upper = max(overlapping, key=lambda each: _overlap(lower.section, each.section), default=None)
        if upper:
            free.remove(upper)
        yield Bearing(lower, upper)
    yield from (Bearing(None, upper) for upper in free)


def _overlap(first: Polygon, second: Polygon) -> float:
    if not first.intersects(second):
        return 0.0
    return float(first.intersection(second).area / min(first.area, second.area))


def _passes_ground_slab(floor: Floor, bearing: Bearing, piece: Piece) -> bool:
    """A slab just above the foundations, or one that the model calls a base slab, lies on the ground."""
    survey, below = floor.survey, bearing.below
    if not (below and bearing.above and below.member.role is Role.COLUMN):
        return False
    stub = piece.low - floor.heights(below.member)[0]
    if survey.structure.model.elements[piece.panel.elements[0]].predefined_type == "BASESLAB":
        return stub < _LOWEST_STOREY
    under = (survey.structure.members[other] for other, _ in survey.neighbours(below.member.index))
    return stub < _BACKFILL and any(_is_foundation(floor, member, piece) for member in under)


def _is_foundation(floor: Floor, member: Member, slab: Piece) -> bool:
    """A footing, or a beam clear below the slab with no storey beneath it."""
    if member.role is not Role.BEAM or floor.heights(member)[1] > slab.low - _BESIDE / 2:
        return member.role is Role.FOOTING
    touching = (floor.survey.structure.members[other] for other, _ in floor.survey.neighbours(member.index))
    feet = (floor.heights(other)[0] for other in touching if other.role in (Role.COLUMN, Role.WALL))
    return slab.low - min(feet, default=slab.low) < _LOWEST_STOREY


def _is_direct(floor: Floor, bearing: Bearing) -> bool:
    """False where a beam, footing or wall takes the column's force, so that the slab cannot be punched."""
    survey, section = floor.survey, bearing.main.section
    piece = pieces_at(floor, section, _BESIDE)[0]
    if _passes_ground_slab(floor, bearing, piece):
        return False
    at_column = {other for member in bearing.members for other, _ in survey.neighbours(member)}
    for other in floor.besides_columns:
        if other.role is Role.BEAM and (other.index in at_column or not bearing.below):
            low, high = floor.heights(other)
            stands_out = low < piece.low - 10 or high > piece.high + 10
            if stands_out and floor.footprint(other).distance(section) <= _BESIDE:
                return False
        elif (other.role is Role.FOOTING or (_is_other_support(other) and not bearing.below)) and (
            floor.footprint(other).intersects(section.centroid) and floor.heights(other)[0] < piece.low - 10
        ):
            return False
    return bool(floor.outline.distance(bearing.main.head.footprint if bearing.main.head else section) <= _BESIDE)


def column_bearings(floor: Floor) -> list[Bearing]:
    return [bearing for bearing in _paired(*_supports(floor)) if _is_direct(floor, bearing)]
