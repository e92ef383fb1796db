"""The roles that only a member's neighbours reveal: heads, footings, piles, and walls that are really columns."""

from dataclasses import replace
from functools import partial

import numpy as np
import shapely

from element_classifier.members import doubts
from element_classifier.members.contacts import Touch
from element_classifier.members.labels import Label
from element_classifier.members.neighbours import Neighbours, revised
from element_classifier.members.part import Part
from element_classifier.members.planar import grown, sides, widest
from element_classifier.members.plates import WIDEST_HEAD
from element_classifier.members.simple import fit_rod, fit_stub, own_box
from structural_model.materials import Substance
from structural_model.members import Member, Panel, Rod, Role
from structural_model.physical import PhysicalModel

_UPRIGHT = (Role.COLUMN, Role.WALL)


def assign_roles(parts: list[Part], touches: list[Touch], model: PhysicalModel) -> tuple[list[Part], list[Touch]]:
    floors = [part for part in parts if part.role is Role.SLAB and part.is_concrete]
    pads = [part for part in parts if _is_classed_as_foundation(part, model)]
    for rule in (_lone_pier, _head, partial(_footing, floors, pads), _pile):
        parts, touches = revised(parts, touches, rule)
    return parts, touches


def _is_classed_as_foundation(part: Part, model: PhysicalModel) -> bool:
    return part.label is Label.FOOTING or model.elements[part.solid.element].predefined_type == "BASESLAB"


def _recast(part: Part, member: Member | None) -> Member | None:
    """The new reading judges tapers and notches afresh, but knows nothing of copies, nor how well the body fits."""
    if member is None:
        return None
    lasting = (doubts.TWO_SIZES, doubts.IRREGULAR) if isinstance(member, Rod) else (doubts.TWO_SIZES,)
    kept = tuple(doubt for doubt in part.member.doubts if doubt in lasting)
    return replace(member, elements=part.member.elements, doubts=(*member.doubts, *kept))


def _lone_pier(part: Part, around: Neighbours) -> Member | None:
    """A wall no longer than four times its thickness, and joined to no other, punches a slab like any column."""
    wall = part.member
    if not isinstance(wall, Panel) or wall.role is not Role.WALL or wall.surface.profile is not None:
        return None
    length, height = np.diff(np.reshape(wall.outline.bounds, (2, 2)), axis=0)[0]
    if length > 4.001 * wall.thickness or height < 1.5 * length or wall.surface.frame.y[2] < 0.99:
        return None
    for other in around.parts(part):
        beside = min(other.top, part.top) - max(other.bottom, part.bottom) > 0.25 * height
        if beside and other.role in _UPRIGHT and (other.is_concrete or not part.is_concrete):
            return None
        if other.role is Role.SLAB and np.ptp(other.body.mesh.vertices @ wall.surface.frame.x) < 1.2 * length:
            return None  # as broad as its slab: the two are a strip of a frame
    return _recast(part, fit_rod(part.body, wall.surface.frame.y, wall.surface.frame.z, part.maker)[0])


def _is_squat(part: Part) -> bool:
    """Level, and wider than it is high."""
    size = part.body.mesh.box.size
    if part.role is Role.WALL or size[2] > 1.5 * size[:2].max():
        return False
    if isinstance(part.member, Panel):
        return part.member.surface.profile is None and bool(part.member.surface.frame.z[2] > 0.99)
    return bool(size[2] <= 1.5 * sides(part.plan)[0])


def _head(part: Part, around: Neighbours) -> Member | None:
    """A small thick plate or block between a column and the soffit of a much larger slab."""
    if not part.is_concrete or part.role is Role.HEAD or part.body.mesh.box.size.max() > 1.5 * WIDEST_HEAD:
        return None
    slabs = [p for p in around.parts(part) if p.role is Role.SLAB and part.bottom + 10 < p.bottom < part.top + 60]
    if not slabs or not _is_squat(part):
        return None
    short, long = sides(part.plan)
    if long > WIDEST_HEAD or long > 3 * short or sum(slab.plan.area for slab in slabs) < 2 * part.plan.area:
        return None
    columns = [p for p in around.parts(part) if p.role is Role.COLUMN and p.bottom < part.bottom - 20]
    columns = [column for column in columns if column.plan.area < 0.85 * part.plan.area]
    if not columns or (part.label is Label.FOOTING and not any(around.under(column) for column in columns)):
        return None
    roofed = shapely.intersection(part.plan, shapely.union_all([_filled(slab.plan) for slab in slabs])).area
    if roofed < 0.5 * part.plan.area or sides(shapely.union_all([column.plan for column in columns]))[1] > 0.95 * long:
        return None
    return _recast(part, part.maker.block(part.body, Role.HEAD))


def _filled(plan: shapely.Geometry) -> shapely.Geometry:
    return shapely.union_all(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(plan))))


def _footing(floors: list[Part], pads: list[Part], part: Part, around: Neighbours) -> Member | None:
    if part.role is Role.FOOTING:
        return _recast(part, fit_stub(part.body, own_box(part.body), part.maker)[0]) if _aloft(part, around) else None
    if part.role is Role.HEAD or part.label is Label.PILE or not _is_squat(part):
        return None
    if part.label is Label.BEAM and not _is_pile_cap(part, around):
        return None
    if part.member.material.substance in (Substance.STEEL, Substance.TIMBER):
        return None
    height = part.top - part.bottom
    if height < 190 or widest(part.plan) > min(8 * height, 6000.0):
        return None
    if any(p.role in _UPRIGHT and _passes(p, part) for p in around.parts(part)):
        return None  # a corbel
    under = [p for p in around.under(part) if p.is_concrete and p.role is not Role.FOOTING]
    if under and not (height >= 450 and all(_could_be_pile(p, part, around) for p in under)):
        return None
    if any(p.role in (Role.SLAB, Role.BEAM) and around.under(p) for p in around.parts(part) if _abreast(p, part)):
        return None  # a landing or balcony, which hangs on its neighbour
    lower = (floor for floor in floors if floor.top < part.bottom - 100)
    if part.label is not Label.FOOTING and any(floor.plan.contains(part.plan.centroid) for floor in lower):
        return None  # it hangs above a floor
    if part not in pads and _is_over_foundations(part, pads) and all(p.role is Role.COLUMN for p in around.parts(part)):
        return None
    return _recast(part, part.maker.block(part.body)) if _is_loaded_like_a_footing(part, around) else None


def _is_over_foundations(part: Part, pads: list[Part]) -> bool:
    """It hangs where the model classes its foundations, and they lie lower and all round it."""
    lower = shapely.GeometryCollection([pad.plan for pad in pads if pad.top < part.bottom - 100])
    return bool(lower.convex_hull.contains(part.plan.centroid))


def _is_pile_cap(part: Part, around: Neighbours) -> bool:
    """Too short to be the beam that its class says it is, and on named piles."""
    return sides(part.plan)[1] <= 5 * (part.top - part.bottom) and any(
        p.label is Label.PILE for p in around.under(part)
    )


def _passes(other: Part, part: Part) -> bool:
    return other.bottom < part.bottom - 500 and other.top > part.top - 20 and other.label is not Label.PILE


def _abreast(other: Part, part: Part) -> bool:
    return other.label is not Label.BEAM and min(other.top, part.top) - max(other.bottom, part.bottom) > 50


def _aloft(part: Part, around: Neighbours) -> bool:
    """A so-called footing that stands on a suspended floor is no support."""
    floors = [p for p in around.under(part) if p.role in (Role.SLAB, Role.BEAM) and p.top < part.bottom + 50]
    return any(q.role in _UPRIGHT for floor in floors for q in around.under(floor))


def _could_be_pile(rod: Part, cap: Part, around: Neighbours) -> bool:
    return rod.role is Role.COLUMN and (rod.label is Label.PILE or (rod.top <= cap.top + 20 and not around.under(rod)))


def _is_loaded_like_a_footing(part: Part, around: Neighbours) -> bool:
    """A pad has its columns, and a strip its wall, away from the edges. The floor of a channel has neither."""
    loads = [one for one in around.touches(part) if one.other(part).top > part.top + 300]
    width = widest(part.plan)
    core = grown(part.plan, -0.25 * width)
    central = [one for one in loads if shapely.contains_xy(core, *one.points[:, :2].T).mean() > 0.25]
    columns = [one for one in loads if one.other(part).role is Role.COLUMN]
    if columns and sides(part.plan)[1] <= 3 * width:
        return bool(central) or len({tuple((one.points.mean(axis=0)[:2] / 500).round()) for one in columns}) <= 2
    return bool(central) and sum(one.area for one in central) > 0.5 * sum(one.area for one in loads)


def _pile(part: Part, around: Neighbours) -> Member | None:
    if part.role is not Role.COLUMN or part.top - part.bottom < 1000:
        return None
    if any(t.other(part).role is Role.SLAB and t.height < part.top - 1500 for t in around.touches(part)):
        return None  # whatever it is called, it rises through floors
    caps = [p for p in around.parts(part) if p.role is Role.FOOTING and p.bottom > part.bottom + 800]
    if part.label is Label.PILE or any(_could_be_pile(part, cap, around) for cap in caps):
        return replace(part.member, role=Role.PILE)
    return None


def footing_warnings(parts: list[Part], touches: list[Touch], model: PhysicalModel) -> tuple[str, ...]:
    """A block that hangs from a column looks just like a stepped foundation."""
    around = Neighbours(touches)
    ground = min((part.top if part.role is Role.PILE else part.bottom for part in parts), default=0.0)
    names = sorted(
        {
            part.member.name
            for part in parts
            if part.role is Role.FOOTING
            and not _is_classed_as_foundation(part, model)
            and part.bottom > ground + 300
            and [other.role for other in around.parts(part)] == [Role.COLUMN]
        }
    )
    if not names:
        return ()
    listed = ", ".join(names[:5]) + (f" and {len(names) - 5} more" if len(names) > 5 else "")
    return (f"Taken as footings, though not classed so and above the lowest; check that they do not hang: {listed}",)
