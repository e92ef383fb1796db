"""Single bars from the shape of a reinforcing element. Bars are never meshed where the file gives their axis."""

import math

import numpy as np

from ifc_ingest.closing import closed_bodies
from ifc_ingest.curves import Curves
from ifc_ingest.entities import Entity, Unreadable, attribute
from ifc_ingest.matrices import IDENTITY, axes_matrix, in_3d, moved
from ifc_ingest.shapes import Shapes, body_of, has_volume, leaves, representation
from ifc_ingest.tubes import centreline
from structural_model.geometry import Floats, Mesh, floats, unit

Strand = tuple[Floats, float]  # a centreline and its diameter

DIAMETER_RANGE = (2.5, 75.0)
_CHORD_ANGLE = math.radians(15)


class Centrelines:
    def __init__(self, shapes: Shapes) -> None:
        self._shapes = shapes
        self._scale = shapes.units.length
        self._curves = Curves(shapes.units, _CHORD_ANGLE)
        self._by_item: dict[int, list[Strand]] = {}
        self._by_facets: dict[bytes, list[Strand]] = {}

    def of(self, element: Entity, nominal: float | None) -> list[Strand]:
        """The element's bars in its own coordinates. `nominal` is the diameter that it declares."""
        body = body_of(element)
        if body is None:
            return self._along_axis(element, nominal)
        strands = []
        for item, matrix in leaves(body, self._scale):
            if matrix is IDENTITY:
                strands += self._item(item, nominal)
                continue
            if item.id() not in self._by_item:
                self._by_item[item.id()] = self._item(item, nominal)
            strands += [_mapped(strand, matrix) for strand in self._by_item[item.id()]]
        if not strands:
            raise Unreadable("its shape holds no bar")
        return [(points, _diameter(drawn, nominal)) for points, drawn in strands]

    def _along_axis(self, element: Entity, nominal: float | None) -> list[Strand]:
        axis = representation(element, "Axis")
        if axis is None or nominal is None:
            raise Unreadable("it has no shape")
        return [(moved(self._curves.points(curve), matrix), nominal) for curve, matrix in leaves(axis, self._scale)]

    def _item(self, item: Entity, nominal: float | None) -> list[Strand]:
        kind = item.is_a()
        if kind in ("IfcSweptDiskSolid", "IfcSweptDiskSolidPolygonal"):
            return [(self._directrix(item, kind), 2 * item.get_argument(1) * self._scale)]
        if kind == "IfcExtrudedAreaSolid" and item.SweptArea.is_a() == "IfcCircleProfileDef":
            return self._extruded(item)
        if item.is_a("IfcCurve") and nominal:
            return [(self._curves.points(item), nominal)]
        if not has_volume(item):
            return []
        return self._recovered(self._shapes.surfaces(item))

    def _directrix(self, disk: Entity, kind: str) -> Floats:
        """Exporters disagree on what StartParam and EndParam mean, so they count only where the curve has no ends."""
        curve = disk.get_argument(0)
        curve_kind = curve.is_a()
        if curve_kind == "IfcCircle" and disk.EndParam is not None:
            start, end = self._curves.radians(disk.StartParam or 0.0), self._curves.radians(disk.EndParam)
            return self._curves.conic(curve, start, (end - start) % math.tau or math.tau)
        if curve_kind == "IfcLine":
            along = unit(curve.Dir.Orientation.DirectionRatios) * curve.Dir.Magnitude
            return floats(curve.Pnt.Coordinates + np.outer([disk.StartParam, disk.EndParam], along)) * self._scale
        points = self._curves.points(curve)
        if len(points) < 2:
            raise Unreadable("its centreline is a single point")
        if kind == "IfcSweptDiskSolidPolygonal" and (fillet := attribute(disk, "FilletRadius")):
            return self._curves.filleted(points, fillet * self._scale)
        return points

    def _extruded(self, item: Entity) -> list[Strand]:
        profile = item.SweptArea
        if item.Depth < 1.5 * profile.Radius:  # the head of a stud, or an anchor plate
            return []
        start = axes_matrix(profile.Position, self._scale)[:3, 3]
        end = start + unit(in_3d(item.ExtrudedDirection.DirectionRatios)) * item.Depth * self._scale
        return [
            (moved(floats([start, end]), axes_matrix(item.Position, self._scale)), 2 * profile.Radius * self._scale)
        ]

    def _recovered(self, surfaces: list[Mesh]) -> list[Strand]:
        """Facets that differ only by a shift are worked out once."""
        if not surfaces:
            raise Unreadable("its shape is empty")
        shift = surfaces[0].vertices[0]
        local = [Mesh(surface.vertices - shift, surface.triangles) for surface in surfaces]
        key = b"".join((mesh.vertices.round(2) + 0.0).tobytes() + mesh.triangles.tobytes() for mesh in local)
        if key not in self._by_facets:
            self._by_facets[key] = [_rounded(centreline(body)) for body in closed_bodies(local)]
        if not self._by_facets[key]:
            raise Unreadable("its facets enclose nothing")
        return [(points + shift, diameter) for points, diameter in self._by_facets[key]]


def _rounded(strand: Strand) -> Strand:
    """A diameter that was measured on facets, and is all but whole, is whole."""
    points, diameter = strand
    return points, float(round(diameter)) if abs(diameter - round(diameter)) < 0.006 * diameter else diameter


def _mapped(strand: Strand, matrix: Floats) -> Strand:
    stretch = math.sqrt(min((matrix[:3, :3] ** 2).sum(axis=0).tolist()))
    return moved(strand[0], matrix), strand[1] * stretch


def _diameter(drawn: float, nominal: float | None) -> float:
    """Some exporters draw a bar over its ribs, and facets only come near its size. A larger nominal never counts."""
    diameter = nominal if nominal and 0.3 * drawn < nominal < 1.02 * drawn else round(drawn, 2)
    if not DIAMETER_RANGE[0] <= diameter <= DIAMETER_RANGE[1]:
        raise Unreadable(f"its diameter is outside {DIAMETER_RANGE[0]:g} to {DIAMETER_RANGE[1]:g} mm")
    return diameter
