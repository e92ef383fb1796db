"""Checks of the solution that an engineer would make by hand."""

from collections.abc import Iterator

import numpy as np
from scipy.spatial import KDTree

from structural_analysis.bodies import Body, RodBody
from structural_analysis.combinations import RIGID_GROUND
from structural_analysis.cuts.state import about
from structural_analysis.ground import stands
from structural_analysis.links import patch_means
from structural_analysis.lumping import box_numbers
from structural_analysis.mechanisms import probes
from structural_analysis.model import Solved
from structural_model.geometry import Box, Floats, Ints, floats
from structural_model.members import Role
from structural_model.results import Balance

TOLERANCE = 1e-3
_FAR_FROM_TRIBUTARY = 2.0
_SMALL_FORCE = 50e3
_UPLIFT = 0.02  # of the bearing force
SAG = 150.0


def balances(solved: Solved) -> list[Balance]:
    """The error is the larger of those in force and in moment, as a share of all the forces in the case."""
    system = solved.system
    applied, size = solved.cases.totals()
    extent = Box.around(np.vstack([part.body.corners for part in system.parts.values()]))
    to_centre = about(-extent.centre[None])[0]
    supports = [(system.patches_of(at), each.centres) for at, each in enumerate(system.links) if len(each.members) == 1]
    found = []
    for solution, ground in zip(solved.solutions, ("", RIGID_GROUND), strict=False):
        reaction = sum((about(centres) @ solution.link_forces[own]).sum(axis=0) for own, centres in supports)
        reacting = sum(np.linalg.norm(solution.link_forces[own, :3], axis=1).sum(axis=0) for own, _ in supports)
        left = to_centre @ (applied + reaction)
        unbalanced = np.maximum(
            np.linalg.norm(left[:3], axis=0), np.linalg.norm(left[3:], axis=0) / np.linalg.norm(extent.size)
        )
        # An imposed strain applies no force, and may raise no reaction either.
        error = unbalanced / np.where(size > 0, size, np.maximum(reacting, max(0.01 * size[0], 1e3)))
        for at, case in enumerate(solved.cases.cases):
            found.append(
                Balance(
                    case=case.name + ground,
                    applied_kn=_kilonewtons(applied[:3, at]),
                    reaction_kn=_kilonewtons(floats(reaction)[:3, at]),
                    error=round(float(np.nan_to_num(error[at], nan=1.0, posinf=1.0)), 8),
                )
            )
    return found


def _kilonewtons(force: Floats) -> tuple[float, float, float]:
    x, y, z = (round(float(each) / 1e3, 2) + 0.0 for each in np.nan_to_num(force))
    return x, y, z


def lifting(solved: Solved) -> Iterator[tuple[int, float]]:
    """The members whose ground springs pull, with the pull as a share of the push."""
    system, sums = solved.system, probes(solved.cases)
    for at, links in enumerate(system.links):
        if links.kind == "springs":
            upward = solved.solutions[0].link_forces[system.patches_of(at), 2] @ sums
            share = float((np.maximum(-upward, 0).sum(axis=0) / np.maximum(np.maximum(upward, 0).sum(axis=0), 1)).max())
            if share > _UPLIFT:
                yield links.members[0], share


def sagging(solved: Solved) -> Iterator[tuple[int, float]]:
    """The members that bend implausibly far under G: a sign of a support that the model lacks."""
    for index, own in solved.system.freedoms.items():
        moved = solved.solutions[-1].displacements[own, 0].reshape(-1, 6)[:, :3]
        if (most := float(np.linalg.norm(moved - moved.mean(axis=0), axis=1).max())) > SAG:
            yield index, most


def off_tributary(solved: Solved) -> Iterator[tuple[int, float, float]]:
    """The columns whose force under G is far from the weight above that is nearer to them than to another support."""
    parts = solved.system.parts
    standing = [part.body for part in parts.values() if stands(part.body)]
    columns = [body for body in standing if isinstance(body, RodBody) and body.member.role is Role.COLUMN]
    columns = [body for body in columns if not _in_a_wall(solved, body)]
    if not columns or not solved.cases.applied:
        return
    places, place, levels, weights = _lumped_weight(solved)
    heights = {body: round((body.bottom + min(body.length / 2, 1500)) / 200) * 200.0 for body in columns}
    forces = {body: _compression(solved, body, height) for body, height in heights.items()}
    hangers = [body for body in columns if forces[body] < 0 and _hangs(solved, body)]
    for height in sorted(set(heights.values())):
        props = [body for body in standing if body.bottom < height < body.top]
        if not props or any(body in hangers for body in props):  # a hanger brings up weight from below
            continue
        plans = [_plan_points(body) for body in props]
        owner = np.repeat([body.member.index for body in props], [len(plan) for plan in plans])
        nearest = owner[KDTree(np.vstack(plans)).query(places)[1]]
        above = np.bincount(place, weights * (levels > height), len(places))
        tributary = np.bincount(nearest, above, max(parts) + 1)
        for body in (each for each in columns if heights[each] == height and each in props):
            force, estimate = forces[body], float(tributary[body.member.index])
            far = not estimate / _FAR_FROM_TRIBUTARY < force < estimate * _FAR_FROM_TRIBUTARY
            if far and abs(force - estimate) > _SMALL_FORCE:
                yield body.member.index, force, estimate


def _in_a_wall(solved: Solved, column: RodBody) -> bool:
    """It shares its load with the wall by stiffness, not by area."""
    attached = solved.system.attachments[column.member.index]
    return any(np.ptp(each.anchors.points[:, 2]) > column.length / 4 for each in attached)


def _hangs(solved: Solved, column: RodBody) -> bool:
    """Neither the ground nor anything that stands meets its foot."""
    attached = solved.system.attachments[column.member.index]
    others = [solved.system.parts[each.other].body for each in attached if each.other is not None]
    return len(others) == len(attached) and not any(stands(each) and each.bottom < column.bottom for each in others)


def _lumped_weight(solved: Solved) -> tuple[Floats, Ints, Floats, Floats]:
    """Places in plan half a metre apart; and G in boxes of that size, each with its place, level and weight."""
    applied = solved.cases.applied.values()
    points = np.vstack([each.anchors.points for each in applied])
    weights = np.concatenate([-each.wrench[:, 2] * solved.cases.factors[each.row, 0] for each in applied])
    box = box_numbers(points, 500)
    centres = patch_means(points, box)
    place = box_numbers(centres[:, :2], 500)
    return patch_means(centres[:, :2], place), place, centres[:, 2], floats(np.bincount(box, weights))


def _plan_points(body: Body) -> Floats:
    if isinstance(body, RodBody):
        return floats(body.axis[:, :2].mean(axis=0)[None])
    outline = body.polygon.exterior.segmentize(500)
    own = np.column_stack([np.array(outline.coords), np.zeros(len(outline.coords))])
    return body.to_model(own)[:, :2]


def _compression(solved: Solved, column: RodBody, height: float) -> float:
    """Under G, in the element at that height."""
    index = column.member.index
    part = solved.system.parts[index]
    cell = np.abs(part.nodes[part.cells, 2].mean(axis=1) - height).argmin()[None]
    moved = solved.solutions[-1].displacements[solved.system.freedoms[index], 0]
    return float(part.stiffness(cell)[0, 0] @ moved[part.cell_freedoms(cell)[0]])
