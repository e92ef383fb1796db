"""The bodies of elements, from any representation."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ifc_ingest import booleans
from ifc_ingest.closing import closed_bodies
from ifc_ingest.curves import Curves
from ifc_ingest.entities import MALFORMED, Entity, NotPlain, Unreadable, deeper, why
from ifc_ingest.facets import facets
from ifc_ingest.kernel import Kernel
from ifc_ingest.matrices import IDENTITY, axes_matrix, mapping_matrix, moved
from ifc_ingest.meshes import placed
from ifc_ingest.placements import Placements
from ifc_ingest.relations import Relations
from ifc_ingest.units import Units
from structural_model.geometry import Box, Floats, Mesh, floats

MAX_ITEMS = 100_000  # in one element, with its mapped items unfolded

_FACET_ANGLE = math.tau / 64
_BODY_NAMES = ("body", "body-fallback", "facetation")
_BODY_TYPES = frozenset(
    {"sweptsolid", "advancedsweptsolid", "brep", "advancedbrep", "csg", "clipping", "solidmodel", "surfacemodel"}
    | {"tessellation", "mappedrepresentation"}
)
_NO_BODY_NAMES = frozenset({"axis", "footprint", "box", "annotation", "profile", "clearance", "cog", "reference"})
_NO_VOLUME = ("IfcCurve", "IfcPoint", "IfcGeometricSet", "IfcTextLiteral", "IfcBoundingBox", "IfcStyledItem")


@dataclass(frozen=True, eq=False)
class Piece:
    """A closed body in its element's coordinates, and the step id of the item that it comes from."""

    item: int
    mesh: Mesh


def representation(product: Entity, name: str) -> Entity | None:
    shape = product.Representation
    named = (each for each in (shape.Representations if shape else ()) if each.RepresentationIdentifier == name)
    return next(named, None)


def body_of(product: Entity) -> Entity | None:
    """The representation that shows the product in space. Every bar has one, so attributes are read by position."""
    shape = product.get_argument(6)
    if shape is None:
        return None
    ranked = []
    for each in shape.get_argument(2):
        name = (each.get_argument(1) or "").lower()
        if name == "body":
            return each
        if name in _BODY_NAMES or (name not in _NO_BODY_NAMES and (each.get_argument(2) or "").lower() in _BODY_TYPES):
            ranked.append(each)
    return ranked[0] if ranked else None


def leaves(shape: Entity, scale: float) -> list[tuple[Entity, Floats]]:
    """The items of a representation with their matrices, mapped items unfolded."""
    found: list[tuple[Entity, Floats]] = []
    waiting = [(shape, IDENTITY, 0)]
    for current, matrix, depth in waiting:
        for item in current.get_argument(3):
            if item.is_a() == "IfcMappedItem":
                inner = item.MappingSource.MappedRepresentation
                waiting.append((inner, matrix @ mapping_matrix(item, scale), deeper(depth)))
            else:
                found.append((item, matrix))
        if len(found) + len(waiting) > MAX_ITEMS:
            raise Unreadable(f"its shape has more than the limit of {MAX_ITEMS} items")
    return found


def has_volume(item: Entity) -> bool:
    return not any(item.is_a(kind) for kind in _NO_VOLUME)


class Shapes:
    def __init__(self, units: Units, relations: Relations, kernel: Kernel) -> None:
        self.units = units
        self.curves = Curves(units, _FACET_ANGLE)
        self.placements = Placements(self.curves, kernel)
        self._relations = relations
        self._kernel = kernel
        self._surfaces: dict[int, list[Mesh]] = {}

    def prepare(self, element: Entity) -> None:
        """Sets the kernel to work on an element that has openings."""
        with suppress(*MALFORMED):  # it is met again when the element is read
            if self._openings(element) and (body := body_of(element)):
                self._kernel.order(element, body)

    def _openings(self, element: Entity) -> list[Entity]:
        owners = (element, *self._relations.wholes(element))
        return [each for owner in owners for each in self._relations.openings.get(owner.id(), ()) if body_of(each)]

    def pieces(self, element: Entity, body: Entity) -> list[Piece]:
        """The element's bodies, less its openings and those of the elements that it is a part of."""
        openings = self._openings(element)
        if not openings:
            return self._whole(body)
        to_own = floats(np.linalg.inv(self.placements.of(element)))
        voids = [placed(void, to_own) for opening in openings for void in self._voids(opening)]
        try:
            pieces = _closed([(item, [placed(mesh, to_own)]) for item, mesh in self._kernel.product(element, body)])
        except Unreadable:
            return [Piece(each.item, rest) for each in self._whole(body) for rest in booleans.less(each.mesh, voids)]
        return [Piece(piece.item, rest) for piece in pieces for rest in _recut(piece.mesh, voids)]

    def axes(self, placement: Entity) -> Floats:
        return axes_matrix(placement, self.units.length)

    def surfaces(self, item: Entity) -> list[Mesh]:
        try:
            return facets(item, self.curves)
        except NotPlain:
            if item.id() not in self._surfaces:
                self._surfaces[item.id()] = self._kernel.item(item)
            return self._surfaces[item.id()]

    def box(self, element: Entity) -> Box | None:
        """Where the element is, as far as that can be told."""
        try:
            body = body_of(element) or representation(element, "Axis")
            points = [
                moved(each, matrix) for item, matrix in leaves(body, self.units.length) for each in self._hull(item)
            ]
            world = moved(np.concatenate(points), self.placements.of(element))
        except MALFORMED:
            return None
        return Box.around(world) if np.isfinite(world).all() else None

    def _hull(self, item: Entity) -> Iterator[Floats]:
        if item.is_a("IfcCurve"):
            yield self.curves.points(item)
        elif item.is_a("IfcSweptDiskSolid"):
            line, radius = self.curves.points(item.Directrix), item.Radius * self.units.length
            yield from (line - radius, line + radius)
        else:
            yield from (mesh.vertices for mesh in self.surfaces(item))

    def _whole(self, body: Entity) -> list[Piece]:
        items = [(item, matrix) for item, matrix in leaves(body, self.units.length) if has_volume(item)]
        return _closed([(item.id(), [placed(mesh, matrix) for mesh in self.surfaces(item)]) for item, matrix in items])

    def _voids(self, opening: Entity) -> list[Mesh]:
        try:
            return [placed(piece.mesh, self.placements.of(opening)) for piece in self._whole(body_of(opening))]
        except MALFORMED as error:
            raise Unreadable(f"its opening {opening.GlobalId} cannot be read: {why(error)}") from error


def _closed(items: list[tuple[int, list[Mesh]]]) -> list[Piece]:
    """Each item by itself; failing that all together, since some exporters make each face an item."""
    if len(items) == 1:
        return [Piece(items[0][0], body) for body in closed_bodies(items[0][1])]
    try:
        bodies = [(item, closed_bodies(surfaces)) for item, surfaces in items]
        if all(found for _, found in bodies):
            return [Piece(item, body) for item, found in bodies for body in found]
    except Unreadable:
        pass
    return [Piece(0, body) for body in closed_bodies([surface for _, surfaces in items for surface in surfaces])]


def _recut(body: Mesh, voids: list[Mesh]) -> list[Mesh]:
    """The kernel passes over an opening that it cannot cut, and a lost opening could give a wrong pass."""
    try:
        return booleans.less(body, voids)
    except Unreadable:
        return [body]
