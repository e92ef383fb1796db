"""A body as flat faces bounded by edges. In that form it is cheap to cut with a box, and the cuts close themselves."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from operator import mul

import numpy as np

from structural_model.geometry import Box, Mesh, crosses, unit

Point = tuple[float, ...]
Edge = tuple[Point, Point, bool]  # its ends, and whether it is a crease that a drawing shows

_SMOOTH = math.cos(math.radians(25))
_NUDGE = 0.0137  # mm: keeps a cutting plane off the vertices, which lie on round numbers


@dataclass(frozen=True)
class Face:
    normal: Point
    edges: Sequence[Edge]

    def rings(self) -> Iterator[list[Point]]:
        """Its outline and its holes."""
        neighbours = defaultdict(list)
        for start, end, _ in self.edges:
            neighbours[start].append(end)
            neighbours[end].append(start)
        for point, onward in neighbours.items():
            ring = []
            while onward:
                ring.append(point)
                following = onward.pop()
                onward = neighbours[following]
                onward.remove(point)
                point = following
            if len(ring) > 2:
                yield ring


def faces_of(mesh: Mesh) -> list[Face]:
    """Joins the triangles that lie in one plane."""
    if not len(mesh.triangles):
        return []
    corners = mesh.vertices[mesh.triangles] - mesh.box.centre
    normals = unit(crosses(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]))
    planes = np.column_stack([normals * 500, (normals * corners[:, 0]).sum(axis=1) + _NUDGE]).round().tolist()
    first_in_plane: dict[Point, int] = {}  # the triangle that stands for its face
    beside: dict[tuple[int, int], list[int]] = defaultdict(list)
    for triangle, (a, b, c) in enumerate(np.sort(mesh.triangles).tolist()):
        face = first_in_plane.setdefault(tuple(planes[triangle]), triangle)
        for sides in (beside[a, b], beside[b, c], beside[a, c]):
            if face in sides:  # an edge within a face cancels
                sides.remove(face)
            else:
                sides.append(face)

    points, turns = list(map(tuple, mesh.vertices.tolist())), normals.tolist()
    edges: dict[int, list[Edge]] = {face: [] for face in first_in_plane.values()}
    for (start, end), sides in beside.items():
        is_crease = len(sides) != 2 or sum(map(mul, turns[sides[0]], turns[sides[1]])) < _SMOOTH
        for face in sides:
            edges[face].append((points[start], points[end], is_crease))
    return [Face(tuple(turns[face]), around) for face, around in edges.items() if around]


def cropped(faces: Sequence[Face], extent: Box, box: Box) -> Sequence[Face]:
    """The part within `box` of a body that fills `extent`."""
    for axis in range(3):
        if extent.high[axis] > box.high[axis] + _NUDGE:
            faces = _cut(faces, axis, 1.0, float(box.high[axis]) + _NUDGE)
        if extent.low[axis] < box.low[axis] - _NUDGE:
            faces = _cut(faces, axis, -1.0, float(box.low[axis]) - _NUDGE)
    return faces


def _cut(faces: Sequence[Face], axis: int, side: float, level: float) -> list[Face]:
    """Takes away what lies on one side of a plane, and adds the face of the cut."""
    kept, cap = [], []
    for face in faces:
        edges, crossings = [], []
        for edge in face.edges:
            start, end, is_crease = edge
            before, after = side * (start[axis] - level), side * (end[axis] - level)
            if before <= 0 and after <= 0:
                edges.append(edge)
            elif before <= 0 or after <= 0:
                share = before / (before - after)
                (x, y, z), (to_x, to_y, to_z) = start, end
                crossing = (x + share * (to_x - x), y + share * (to_y - y), z + share * (to_z - z))
                edges.append((start if before <= 0 else end, crossing, is_crease))
                crossings.append(crossing)
        if crossings:
            # The crossings lie on one line, along which the face begins and ends in turn.
            u, v = (axis + 1) % 3, (axis + 2) % 3
            along = u if abs(face.normal[v]) >= abs(face.normal[u]) else v
            crossings.sort(key=lambda point: point[along])
            closing = [(start, end, True) for start, end in zip(crossings[::2], crossings[1::2], strict=False)]
            edges += closing
            cap += closing
        if edges:
            kept.append(Face(face.normal, edges))
    normal = tuple(side * (index == axis) for index in range(3))
    return [*kept, Face(normal, cap)] if cap else kept


def creases(faces: Sequence[Face]) -> list[Point]:
    """Six coordinates for each edge that a drawing shows, once."""
    return list(dict.fromkeys(start + end for face in faces for start, end, shown in face.edges if shown))
