"""The `.bcfv` file of a viewpoint, read from any version and written in 2.1 or 3.0."""

import math
import re
import struct
from collections.abc import Iterable
from xml.etree.ElementTree import Element

from reports.bcf.markup_tree import Node, document, group, ifc_guid, leaf, tag
from reports.bcf.topics import Bitmap, Camera, ClippingPlane, Colouring, Component, Vector, ViewHints, Viewpoint
from structural_model.settings.review import BcfVersion

_ANY_CAMERA = Camera((0, -50, 50), (0, 1, -1), (0, 1, 1))  # 3.0 holds no selection without one
_COLOUR = re.compile(r"[0-9A-F]{6}([0-9A-F]{2})?")


def horizontal_field_of_view(camera: Camera) -> float:
    """The angle that BCF 2.1 states, within the 45° to 60° that its schema allows."""
    return min(max(_widened(camera.field_of_view, camera.aspect_ratio), 45.0), 60.0)


def _widened(angle: float, factor: float) -> float:
    return round(math.degrees(2 * math.atan(math.tan(math.radians(angle) / 2) * factor)), 4)


def read_viewpoint(root: Node, guid: str, snapshot: bytes, index: int | None) -> Viewpoint:
    components = root["Components"]
    visibility = components["Visibility"]
    hints = components["ViewSetupHints"] or visibility["ViewSetupHints"]
    flat = components.all("Component")  # up to 2.0, one list with flags
    return Viewpoint(
        guid=guid,
        index=index,
        snapshot=snapshot,
        camera=_read_camera(root, snapshot),
        selection=_read_components(
            [*components["Selection"].all("Component"), *(each for each in flat if each.flag("Selected", True))]
        ),
        default_visibility=visibility.flag("DefaultVisibility", not visibility),
        exceptions=_read_components(
            [*visibility.all("Component", "Exceptions"), *(each for each in flat if not each.flag("Visible", True))]
        ),
        hints=ViewHints(*(hints.flag(f"{name}Visible", False) for name in ("Spaces", "SpaceBoundaries", "Openings"))),
        colouring=tuple(
            Colouring(each.attribute("Color").upper(), _read_components(each.all("Component", "Components")))
            for each in components.all("Color", "Coloring")
        ),
        lines=tuple((each["StartPoint"].vector, each["EndPoint"].vector) for each in root.all("Line", "Lines")),
        clipping_planes=tuple(
            ClippingPlane(each["Location"].vector, each["Direction"].vector)
            for each in root.all("ClippingPlane", "ClippingPlanes")
        ),
        bitmaps=tuple(
            _read_bitmap(each)
            for each in (*root.all("Bitmap", "Bitmaps"), *root.all("Bitmaps"))
            if each["Reference"].text
        ),
    )


def _read_components(nodes: Iterable[Node]) -> tuple[Component, ...]:
    return tuple(
        Component(each.attribute("IfcGuid"), each["OriginatingSystem"].text, each["AuthoringToolId"].text)
        for each in nodes
    )


def _read_bitmap(node: Node) -> Bitmap:
    kind = "jpg" if (node["Format"] or node["Bitmap"]).text.lower().startswith("jp") else "png"
    vectors = (node["Location"].vector, node["Normal"].vector, node["Up"].vector)
    return Bitmap(node["Reference"].text, kind, *vectors, node["Height"].number or 0.0)


def _read_camera(root: Node, snapshot: bytes) -> Camera | None:
    node = root["PerspectiveCamera"] or root["OrthogonalCamera"]
    if not node:
        return None
    angle = min(max(node["FieldOfView"].number or 45.0, 1.0), 179.0)
    aspect = node["AspectRatio"].number
    if aspect is None or aspect <= 0:  # before 3.0 the angle is horizontal, and only the snapshot shows the shape
        aspect = _aspect_of(snapshot)
        angle = _widened(angle, 1 / aspect)
    vectors = (node["CameraViewPoint"].vector, node["CameraDirection"].vector, node["CameraUpVector"].vector)
    return Camera(*vectors, angle, aspect, node["ViewToWorldScale"].number)


def _aspect_of(snapshot: bytes) -> float:
    if not snapshot.startswith(b"\x89PNG") or len(snapshot) < 24:
        return 1.0
    width, height = struct.unpack(">II", snapshot[16:24])
    return float(width / height) if width < 10 * height and height < 10 * width else 1.0


def viewpoint_file(view: Viewpoint, version: BcfVersion) -> bytes | None:
    """None in 3.0 for a viewpoint that is only a snapshot."""
    new = version is BcfVersion.V3_0
    if view == Viewpoint(view.guid, snapshot=view.snapshot, index=view.index) and new:
        return None
    camera = view.camera or (_ANY_CAMERA if new else None)
    bitmaps = [_bitmap(bitmap, new) for bitmap in view.bitmaps]
    lines = (tag("Line", _vector("StartPoint", start), _vector("EndPoint", end)) for start, end in view.lines)
    planes = (
        tag("ClippingPlane", _vector("Location", plane.location), _vector("Direction", plane.direction))
        for plane in view.clipping_planes
    )
    root = tag(
        "VisualizationInfo",
        _all_components(view, new),
        _camera(camera, new) if camera else None,
        group("Lines", lines),
        group("ClippingPlanes", planes),
        *([group("Bitmaps", bitmaps)] if new else bitmaps),
        Guid=view.guid,
    )
    return document(root)


def _all_components(view: Viewpoint, new: bool) -> Element:
    hints = tag(
        "ViewSetupHints",
        SpacesVisible=view.hints.spaces_visible,
        SpaceBoundariesVisible=view.hints.space_boundaries_visible,
        OpeningsVisible=view.hints.openings_visible,
    )
    colours = [
        tag("Color", *([tag("Components", *members)] if new else members), Color=each.colour.upper())
        for each in view.colouring
        if _COLOUR.fullmatch(each.colour.upper()) and (members := _components(each.components))
    ]
    exceptions = group("Exceptions", _components(view.exceptions))
    return tag(
        "Components",
        None if new else hints,
        group("Selection", _components(view.selection)),
        tag("Visibility", hints if new else None, exceptions, DefaultVisibility=view.default_visibility),
        group("Coloring", colours),
    )


def _components(components: Iterable[Component]) -> list[Element]:
    return [
        tag(
            "Component",
            leaf("OriginatingSystem", each.originating_system),
            leaf("AuthoringToolId", each.authoring_tool_id or ("" if ifc_guid(each.ifc_guid) else each.ifc_guid)),
            IfcGuid=ifc_guid(each.ifc_guid),
        )
        for each in components
    ]


def _camera(camera: Camera, new: bool) -> Element:
    angle = camera.field_of_view if new else round(horizontal_field_of_view(camera), 2)
    return tag(
        "PerspectiveCamera" if camera.view_height is None else "OrthogonalCamera",
        _vector("CameraViewPoint", camera.position),
        _vector("CameraDirection", camera.direction),
        _vector("CameraUpVector", camera.up),
        leaf("FieldOfView", angle) if camera.view_height is None else leaf("ViewToWorldScale", camera.view_height),
        leaf("AspectRatio", camera.aspect_ratio) if new else None,
    )


def _bitmap(bitmap: Bitmap, new: bool) -> Element:
    return tag(
        "Bitmap",
        leaf("Format", bitmap.format.lower()) if new else leaf("Bitmap", bitmap.format.upper()),
        leaf("Reference", bitmap.reference),
        _vector("Location", bitmap.location),
        _vector("Normal", bitmap.normal),
        _vector("Up", bitmap.up),
        leaf("Height", bitmap.height),
    )


def _vector(name: str, vector: Vector) -> Element:
    return tag(name, *(leaf(axis, float(value)) for axis, value in zip("XYZ", vector, strict=True)))
