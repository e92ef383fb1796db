import math

import ifcopenshell.geom
import numpy as np
import pytest
import shapely

from rcverify.example.building import bent
from structural_model.physical import HazardKind
from structural_model.provenance import Source
from tests.ifc_files import length, read, reals

# An L: 900 along x, a quarter circle of radius 100, and 400 along y.
L_POINTS = [
    (0, 0, 0),
    (900, 0, 0),
    (900 + 100 * math.sqrt(0.5), 100 - 100 * math.sqrt(0.5), 0),
    (1000, 100, 0),
    (1000, 500, 0),
]
L_LENGTH = 1300 + 50 * math.pi


def indexed(ifc):
    segments = [ifc.LineIndex((1, 2)), ifc.ArcIndex((2, 3, 4)), ifc.LineIndex((4, 5))]
    return ifc.SweptDiskSolid(
        ifc.IndexedPolyCurve(ifc.CartesianPointList3D(reals(L_POINTS)), segments), 8.0, None, 0.0, 1.0
    )


def composite(ifc, trims, *, forwards=True):
    arc = ifc.TrimmedCurve(ifc.Circle(ifc.axes((900, 100, 0)), 100.0), [trims[0]], [trims[1]], forwards, "UNSPECIFIED")
    curves = [ifc.polyline(*L_POINTS[:2]), arc, ifc.polyline(*L_POINTS[3:])]
    segments = [ifc.CompositeCurveSegment("CONTINUOUS", True, curve) for curve in curves]
    return ifc.SweptDiskSolid(ifc.CompositeCurve(segments, False), 8.0)


def meshed_by_the_kernel(ifc):
    shape = ifcopenshell.geom.create_shape(
        ifcopenshell.geom.settings(), composite(ifc, [ifc.point(*L_POINTS[i]) for i in (1, 3)])
    )
    return ifc.triangles(np.reshape(shape.verts, (-1, 3)) * 1000, np.reshape(shape.faces, (-1, 3)))


def tube(ifc, sides, ends):
    line = bent([(0, 0, 0), (1000, 0, 0), (1000, 500, 0)], 100)
    along = np.gradient(
        np.vstack([line[0], line[0] + np.cumsum([d / np.linalg.norm(d) for d in np.diff(line, axis=0)], axis=0)]),
        axis=0,
    )
    across = np.cross((0, 0, 1), along) / np.linalg.norm(along, axis=1)[:, None]
    angles = np.arange(sides) * math.tau / sides
    rings = line[:, None] + 8 * (np.cos(angles)[:, None] * across[:, None] + np.outer(np.sin(angles), (0, 0, 1)))
    number = np.arange(rings.size // 3).reshape(-1, sides)
    turned = np.roll(number, -1, axis=1)
    faces = np.stack([number[:-1], turned[:-1], turned[1:], number[1:]], axis=-1).reshape(-1, 4).tolist()
    if ends == "flat":
        faces += [number[0, ::-1].tolist(), number[-1].tolist()]
    if ends == "fans":
        faces += [(number.size, b, a) for a, b in zip(number[0], turned[0], strict=True)]
        faces += [(number.size + 1, a, b) for a, b in zip(number[-1], turned[-1], strict=True)]
    points = np.vstack([rings.reshape(-1, 3), line[[0, -1]]])
    return ifc.faces([points[list(face)] for face in faces])


@pytest.mark.parametrize(
    "item",
    [
        indexed,
        lambda ifc: composite(ifc, [ifc.ParameterValue(1.5 * math.pi), ifc.ParameterValue(0.0)]),
        lambda ifc: composite(ifc, [ifc.ParameterValue(270.0), ifc.ParameterValue(360.0)]),
        lambda ifc: composite(ifc, [ifc.point(*L_POINTS[3]), ifc.point(*L_POINTS[1])], forwards=False),
        lambda ifc: ifc.SweptDiskSolidPolygonal(
            ifc.polyline((0, 0, 0), (1000, 0, 0), (1000, 500, 0)), 8.0, FilletRadius=100.0
        ),
        lambda ifc: tube(ifc, 4, "flat"),
        lambda ifc: tube(ifc, 6, "fans"),
        lambda ifc: tube(ifc, 12, "open"),
        meshed_by_the_kernel,
    ],
)
def test_a_bent_bar_in_any_representation(ifc, item):
    ifc.bar(item(ifc))
    bars = ifc.read().bars
    assert bars.diameter.tolist() == pytest.approx([16], abs=0.2)
    assert length(bars.points) == pytest.approx(L_LENGTH, abs=3)
    true_line = shapely.LineString(bent([(0, 0, 0), (1000, 0, 0), (1000, 500, 0)], 100)[:, :2])
    assert shapely.hausdorff_distance(true_line, shapely.LineString(bars.points[:, :2])) < 2


def test_a_large_ring_stays_on_its_circle(ifc):
    ifc.bar(ifc.SweptDiskSolid(ifc.Circle(ifc.axes(), 5000.0), 8.0))
    points = ifc.read().bars.points
    assert np.linalg.norm((points[1:] + points[:-1]) / 2, axis=1).min() > 4999


def test_an_extruded_stud_is_its_shaft(ifc):
    parts = [(7.0, 200, 0), (21.0, 6, 200), (21.0, 6, -6)]
    ifc.bar(*(ifc.extruded(ifc.CircleProfileDef("AREA", None, None, r), h, ifc.axes((5, 0, z))) for r, h, z in parts))
    bars = ifc.read().bars
    assert (bars.diameter.tolist(), bars.points.tolist()) == ([14], [[5, 0, 0], [5, 0, 200]])


def test_nested_maps_in_a_mesh(ifc):
    wire = ifc.SweptDiskSolid(ifc.polyline((0, 0, 0), (1000, 0, 0)), 4.0)
    row = [ifc.mapped(wire, at=(0, y, 0)) for y in (0, 150)]
    ifc.add("ReinforcingMesh", ifc.mapped(*row), ifc.mapped(*row, at=(150, 0, 8), x=(0, 1, 0)), SteelGrade="B500A")
    bars = ifc.read().bars
    assert bars.points[1::2].tolist() == [[1000, 0, 0], [1000, 150, 0], [150, 1000, 8], [0, 1000, 8]]
    assert set(bars.fyk_source) == {Source.MODEL}


@pytest.mark.parametrize(("nominal", "expected"), [(14.0, 14), (20.0, 16), (0.016, 16), (16000.0, 16)])
def test_a_nominal_diameter_can_only_lessen_the_steel(ifc, nominal, expected):
    ifc.bar(NominalDiameter=nominal)
    assert ifc.read().bars.diameter.tolist() == [expected]


def test_a_bar_that_is_only_an_axis(ifc):
    ifc.add(
        "ReinforcingBar", shapes=[ifc.shape(ifc.polyline((0, 0, 0), (0, 0, 900)), name="Axis")], NominalDiameter=12.0
    )
    bars = ifc.read().bars
    assert (bars.diameter.tolist(), length(bars.points), bars.fyk_source) == ([12], 900, (Source.DEFAULT,))


def test_a_proxy_that_is_called_rebar(ifc):
    ifc.add("BuildingElementProxy", tube(ifc, 8, "flat"), Name="Rebar 16 B500B")
    ifc.add("BuildingElementProxy", ifc.box((0, 0, 0), (900, 900, 300)), Name="Punching zone", material="C30/37")
    model = ifc.read()
    assert (len(model.bars), len(model.solids), model.hazards) == (1, 1, ())


def test_a_strand_that_is_classed_as_a_bar_is_a_tendon(ifc):
    ifc.bar(Name="PT_STRAND_12")
    ifc.bar(material="Y-1860")
    ifc.bar(material=None, SteelGrade="Y1860S7")
    for name, material in (("Strand 15.7", "Steel"), ("Type 1", "Spannstahl"), ("Straight", "B500B")):
        kind = ifc.rooted("ReinforcingBarType", Name=name)
        ifc.rooted("RelAssociatesMaterial", RelatedObjects=[kind], RelatingMaterial=ifc.Material(material))
        ifc.rooted("RelDefinesByType", RelatedObjects=[ifc.bar(material=None)], RelatingType=kind)
    model = ifc.read()
    assert [hazard.kind for hazard in model.hazards] == [HazardKind.TENDON] * 5
    assert model.bars.element.tolist() == [5]


def test_a_nominal_diameter_without_a_decimal_point_counts(ifc):
    ifc.bar(NominalDiameter=14.0)
    path = ifc.save()
    path.write_bytes(path.read_bytes().replace(b",14.,", b",14,"))
    assert read(path).bars.diameter.tolist() == [14]


def test_steel_that_is_not_read_is_a_hazard(ifc):
    ifc.add("ReinforcingMesh", ifc.box((0, 0, 0), (5000, 2000, 16)))
    ifc.add("ReinforcingBar")
    ifc.add("Tendon", ifc.SweptDiskSolid(ifc.polyline((0, 0, 0), (9000, 0, 0)), 20.0))
    ifc.bar(material="Y1860S7")
    ifc.slab("Spannbeton C40/50")
    ifc.bar(ifc.SweptDiskSolid(ifc.polyline((0, 0, 0), (900, 0, 0)), 8000.0))
    ifc.bar(ifc.SweptDiskSolid(ifc.polyline((0, 0, 0), (0, 0, 0)), 8.0))
    model = ifc.read()
    unread, tendon = HazardKind.UNREAD_BAR, HazardKind.TENDON
    assert [hazard.kind for hazard in model.hazards] == [unread, unread, tendon, tendon, tendon, unread, unread]
    assert len(model.bars) == 0
    assert (model.hazards[0].box.size.tolist(), model.hazards[1].box) == ([5000, 2000, 16], None)
