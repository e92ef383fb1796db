import math
import sys

import numpy as np
import pytest

from ifc_ingest import kernel
from ifc_ingest.meshes import is_closed
from structural_model.materials import Substance
from structural_model.physical import HazardKind
from tests.ifc_files import BOX_FACES, corners, reasons


def box_loops(low=(0, 0, 0), high=(2000, 1000, 200)):
    points = corners(low, high)
    return [[points[index] for index in face] for face in BOX_FACES]


def only_mesh(model):
    (solid,) = model.solids
    assert is_closed(solid.mesh)
    return solid.mesh


def test_openings_are_cut_in_a_turned_slab(ifc):
    slab = ifc.slab(axes=ifc.axes((5000, 0, 0), x=(0, 1, 0)))
    ifc.opening(slab, ifc.box((3000, 1000, 0), (4000, 1500, 200)))
    mesh = only_mesh(ifc.read())
    assert mesh.volume == pytest.approx((12 - 0.5) * 0.2e9)
    assert mesh.box.low == pytest.approx([2000, 0, 0], abs=1e-6)


def test_a_slab_whose_opening_cannot_be_read_is_not_taken_as_whole(ifc):
    item = ifc.box((0, 0, 0), (500, 500, 200))
    item.SweptArea = None
    ifc.opening(ifc.slab(), item)
    model = ifc.read()
    assert not model.solids
    assert "its opening" in model.skipped[0].reason


def test_touching_items_are_one_solid_and_separate_ones_two(ifc):
    boxes = [((0, 0, 0), (300, 300, 900)), ((0, 0, 900.004), (900, 300, 1200)), ((2000, 0, 0), (2300, 300, 300))]
    ifc.add("Beam", *(ifc.box(*each) for each in boxes))
    assert sorted(solid.mesh.volume for solid in ifc.read().solids) == pytest.approx([27e6, 162e6], rel=1e-4)


def test_a_mirrored_and_scaled_map_faces_outwards(ifc):
    ifc.add("Column", ifc.mapped(ifc.box((0, 0, 0), (100, 200, 300)), x=(1, 0, 0), y=(0, -1, 0), scale=2.0))
    mesh = only_mesh(ifc.read())
    assert (mesh.volume, mesh.box.low[1]) == pytest.approx((48e6, -400))


@pytest.mark.parametrize("radius", [150, 9000])
@pytest.mark.parametrize("by_kernel", [False, True])
def test_circles_are_faceted_finely(ifc, radius, by_kernel):
    size = float(radius)
    profile = (
        ifc.EllipseProfileDef("AREA", None, None, size, size)
        if by_kernel
        else ifc.CircleProfileDef("AREA", None, None, size)
    )
    ifc.add("Column", ifc.extruded(profile, 3000))
    mesh = only_mesh(ifc.read())
    assert math.sqrt(mesh.volume / 3000 / math.pi) == pytest.approx(radius, abs=0.5)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda loops: [loop[::-1] for loop in loops],
        lambda loops: [loop[::-1] if index % 3 else loop for index, loop in enumerate(loops)],
        lambda loops: loops[:-2],
        lambda loops: loops + loops[:1],
        lambda loops: [np.add(loop, 0.03 * index) for index, loop in enumerate(loops)],
        lambda loops: loops[:-1] + [box_loops(high=(700, 1000, 200))[-1], box_loops(low=(700, 0, 0))[-1]],  # noqa: RUF005
    ],
    ids=["inside out", "mixed", "faces left out", "doubled face", "seams", "T-junctions"],
)
def test_surface_models_are_closed(ifc, spoil):
    ifc.add("Slab", ifc.faces(spoil(box_loops())))
    assert only_mesh(ifc.read()).volume == pytest.approx(4e8, rel=2e-3)


def test_faces_as_separate_items_are_closed(ifc):
    ifc.add("Slab", *(ifc.faces([loop]) for loop in box_loops()))
    assert only_mesh(ifc.read()).volume == pytest.approx(4e8)


def test_a_cavity_stays_a_cavity(ifc):
    inner = [loop[::-1] for loop in box_loops((500, 200, 50), (1500, 700, 150))]
    ifc.add("Slab", ifc.faces(box_loops() + inner))
    assert only_mesh(ifc.read()).volume == pytest.approx(3.5e8)


@pytest.mark.parametrize(
    ("sense", "offset", "bottom", "levels"),
    [("POSITIVE", 0, 0, (70, 280)), ("NEGATIVE", 300, 0, (20, 230)), ("POSITIVE", 0, -300, (-280, -70))],
)
def test_the_concrete_layer_is_cut_out_of_a_floor(ifc, sense, offset, bottom, levels):
    layers = ifc.layers("AXIS3", sense, offset, ("Screed", 70), ("Concrete C25/30", 210), ("Plaster", 20))
    ifc.add("Slab", ifc.box((0, 0, bottom), (4000, 3000, bottom + 300)), material=layers)
    (solid,) = ifc.read().solids
    assert (solid.mesh.box.low[2], solid.mesh.box.high[2]) == pytest.approx(levels)
    assert ([layer.thickness for layer in solid.finishes], solid.material.fck.value) == ([70, 20], 25)


def test_the_concrete_layer_follows_a_curved_wall(ifc):
    def arc(radius):
        return [(radius * math.cos(angle), radius * math.sin(angle)) for angle in np.linspace(0, 2, 60)]

    outline = ifc.polyline(*arc(3000), *arc(2650)[::-1], arc(3000)[0])
    ifc.add(
        "Wall",
        ifc.extruded(ifc.ArbitraryClosedProfileDef("AREA", None, outline), 2500),
        shapes=[ifc.shape(ifc.polyline(*arc(3000)), name="Axis")],
        material=ifc.layers("AXIS2", "POSITIVE", 0, ("Insulation", 120), ("Concrete", 200), ("Plaster", 30)),
    )
    radii = np.linalg.norm(only_mesh(ifc.read()).vertices[:, :2], axis=1)
    assert (radii.min(), radii.max()) == pytest.approx((2680, 2880), abs=1.5)


def test_layers_that_do_not_fit_the_body_bar_a_pass(ifc):
    ifc.slab(ifc.layers("AXIS3", "POSITIVE", 0, ("Screed", 100), ("Concrete", 150)))
    assert [hazard.kind for hazard in ifc.read().hazards] == [HazardKind.LAYERS]


def test_constituents_are_told_apart_by_shape_aspects(ifc):
    items = {"Core": ifc.box((0, 0, 0), (3000, 200, 2500)), "Skin": ifc.box((0, 200, 0), (3000, 320, 2500))}
    made_of = [ifc.MaterialConstituent(a, None, ifc.Material(b)) for a, b in (("Core", "Beton"), ("Skin", "Dämmung"))]
    wall = ifc.add("Wall", *items.values(), material=ifc.MaterialConstituentSet(None, None, made_of))
    assert [hazard.kind for hazard in ifc.read().hazards] == [HazardKind.LAYERS]
    for name, item in items.items():
        ifc.ShapeAspect([ifc.shape(item)], name, None, True, wall.Representation)
    model = ifc.read()
    found = {solid.material.substance: round(solid.mesh.box.size[1]) for solid in model.solids}
    assert (found, model.hazards) == ({Substance.CONCRETE: 200, Substance.FINISH: 120}, ())


def test_a_body_that_its_parts_repeat_counts_once(ifc):
    wall = ifc.add("Wall", ifc.box((0, 0, 0), (3000, 300, 2500)))
    core = ifc.add("BuildingElementPart", ifc.box((0, 0, 0), (3000, 200, 2500)), material="Concrete")
    skin = ifc.add("BuildingElementPart", ifc.box((0, 200, 0), (3000, 300, 2500)), material="Insulation")
    ifc.rooted("RelAggregates", RelatingObject=wall, RelatedObjects=[core, skin])
    ifc.opening(wall, ifc.box((1000, -10, 0), (2000, 310, 2000)))
    assert [solid.mesh.volume for solid in ifc.read().solids] == pytest.approx([5.5e6 * 200, 5.5e6 * 100])


def test_broken_elements_cost_only_themselves(ifc):
    looped = ifc.slab().ObjectPlacement
    looped.PlacementRelTo = looped
    endless = ifc.mapped(ifc.box((0, 0, 0), (1, 1, 1)))
    endless.MappingSource.MappedRepresentation.Items = [endless]
    ifc.add("Wall", endless)
    ifc.add("Wall", ifc.faces(box_loops()[:1]))
    ifc.add("Wall", ifc.triangles(corners((0, 0, 0), (1, 1, 1)), [(0, 1, 99)]))
    ifc.add("Beam")
    ifc.add("Door")
    ifc.slab()
    model = ifc.read()
    assert [each.element for each in (*model.skipped, *model.ignored, *model.solids)] == list(range(7))
    assert ["itself" in reason for reason in reasons(model.skipped)] == [True, True, False, False, False]


@pytest.mark.parametrize("fault", ["os._exit(139)", "time.sleep(600)"])
def test_a_crash_or_hang_of_the_kernel_costs_one_element(ifc, monkeypatch, fault):
    for size in (111.0, 200.0):
        ifc.add("Column", ifc.extruded(ifc.EllipseProfileDef("AREA", None, None, size, 100.0), 3000))
    faulty = (
        "import os, time, ifc_ingest.kernel_process as k; sound = k.evaluate\n"
        f"k.evaluate = lambda item, *rest: {fault} if item.SweptArea.SemiAxis1 == 111 else sound(item, *rest)\n"
        "k.serve()"
    )
    monkeypatch.setattr(kernel, "COMMAND", (sys.executable, "-c", faulty))
    monkeypatch.setattr(kernel, "SECONDS_PER_SHAPE", 4)
    model = ifc.read()
    assert [solid.element for solid in model.solids] == [1]
    assert "crashed" in model.skipped[0].reason


def test_openings_that_were_ordered_ahead_are_cut_though_the_kernel_dies_on_one(ifc, monkeypatch):
    slabs = [ifc.slab() for _ in range(3)]
    for width, slab in zip((500, 1000, 1500), slabs, strict=True):
        ifc.opening(slab, ifc.box((1000, 1000, 0), (1000 + width, 2000, 200)))
    faulty = (
        "import os, ifc_ingest.kernel_process as k; sound = k.evaluate\n"
        f"k.evaluate = lambda item, *rest: os._exit(139) if item.id() == {slabs[1].id()} else sound(item, *rest)\n"
        "k.serve()"
    )
    monkeypatch.setattr(kernel, "COMMAND", (sys.executable, "-c", faulty))
    assert [solid.mesh.volume / 0.2e9 for solid in ifc.read().solids] == pytest.approx([11.5, 11, 10.5])


def test_an_unreadable_element_says_where_it_is_if_it_can(ifc):
    far = ifc.axes((5e8, 0, 0))
    ifc.opening(ifc.slab(axes=far))
    ifc.add("Beam", shapes=[ifc.shape(ifc.polyline((0, 0), (6000, 0)), name="Axis")], axes=far)
    ifc.add("Column", axes=far)
    ifc.add("Slab", axes=far)
    model = ifc.read()
    *placed, slab = model.skipped
    assert [each.near.high[0] + model.origin[0] - 5e8 for each in placed] == [4000, 6000, 0]
    assert (abs(placed[0].near.low[0]) < 1e4, slab.near) == (True, None)


def test_a_column_placed_on_a_grid(ifc):
    u = ifc.GridAxis("A", ifc.polyline((6000, 0), (6000, 9000)), True)
    v = ifc.GridAxis("1", ifc.polyline((0, 4000), (9000, 4000)), True)
    ifc.add("Grid", UAxes=[u], VAxes=[v], axes=ifc.axes((0, 0, 500)))
    column = ifc.add("Column", ifc.box((-150, -150, 0), (150, 150, 3000)))
    column.ObjectPlacement = ifc.GridPlacement(ifc.VirtualGridIntersection([u, v], [100.0, 50.0]))
    model = ifc.read()
    assert model.solids[0].mesh.box.centre == pytest.approx([5900, 4050, 2000])
    assert [(line.tag, line.family) for line in model.grid] == [("A", 0), ("1", 1)]
