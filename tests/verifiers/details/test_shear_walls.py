"""Shear walls from the IFC file to the verdict."""

import re
from dataclasses import replace

import numpy as np
import pytest
import shapely
from pytest import approx

from rcverify.example.building import Building
from rcverify.example.export import Export
from rcverify.example.shear_wall import add_shear_walls, add_wall
from reports.sketches.shear_wall import draw
from structural_model.actions import Actions, Combination, LimitState
from structural_model.details.cracking import Deferred
from structural_model.figures import Pen
from structural_model.provenance import Source, Sourced
from structural_model.settings.project import Project
from tests.spans import MOVED, causes, check, load, only, value, verified
from verifiers.details.shear_wall import verify

CEOS = "wall_cracking.ceos"
TOP = (0, 0, 3000), (5000, 0, 3000)


def walls(push=700, diameter=12, spacing=100, tail="", export=None, change=lambda building: None):
    building = Building()
    add_wall(building, "Wall", 0, 0, diameter, spacing, push)
    change(building)
    return verified(building, load("Wall", *TOP, (push / 5, 0, 0), "W", export) + tail, "shear_wall", export)


def runs_along_x(found, export=None):
    """Positive if the wall is drawn as seen from the south."""
    (cut,) = (cut for cut in found.detail.cuts if cut.name == "horizontal_1_1")
    return cut.frame.x @ (export or Export()).frame.x


@pytest.mark.parametrize(("push", "export"), [(700, None), (-700, None), (700, MOVED)])
def test_the_windward_foot_cracks_as_statics_says(push, export):
    (found,) = walls(push, export=export)
    result, forwards = found.result, push * runs_along_x(found, export) > 0
    assert (result.status, value(result, "service_shear_kn")) == ("pass", approx(700, rel=0.005))
    assert (value(result, "point_along_mm"), value(result, "point_up_mm")) == approx(
        (500 if forwards else 4500, 500), abs=1
    )
    beam_theory = 700 * 2.5 * 2.0 / (5**3 / 12) - 5 * 2.5
    assert value(result, "nyy_kn_per_m") == approx(beam_theory, rel=0.12)
    nxx, nyy, nxy = (value(result, f"{name}_kn_per_m") for name in ("nxx", "nyy", "nxy"))
    assert value(result, "steel_stress_mpa") == approx(
        np.linalg.eigvalsh([[nxx, nxy], [nxy, nyy]])[1] / 2.262, rel=0.002
    )
    assert check(result, CEOS).effect == value(result, "crack_width_mm") > 0
    assert check(result, "web_crushing.ec2_2004").resistance == approx(200 * 4000 * 10.56 / 2000)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_drawn_cracks_run_along_the_struts(sign):
    (found,) = walls(sign * 1500)
    (cracks,) = (trace.points for trace in found.charts[0].traces if trace.pen is Pen.CRACK)
    run, rise = (cracks[2::3] - cracks[1::3]).T
    assert (sign * runs_along_x(found) * run * rise < 0).all()
    assert len(draw(found.detail, found.result)) == 2


def test_a_wall_without_shear_is_no_detail():
    assert not walls(50)
    assert not walls(0, tail=load("Wall", *TOP, (0, 0, -800)))
    assert not walls(0, tail=load("Wall", *TOP, (0, 20, 0)))


def test_an_uncracked_wall_passes_and_gives_the_width_that_a_crack_would_have():
    result = only(walls(250))
    assert (result.status, value(result, "cracking_phase")) == ("pass", "uncracked")
    assert check(result, CEOS).resistance == approx(0.42 * 2.896, rel=1e-3)
    assert value(result, "crack_width_mm") > 0


def test_a_remedy_holds_when_it_is_built():
    weak = check(only(walls(900, 8, 250)), CEOS)
    assert (weak.status, weak.unit, "yields" in weak.warnings[0]) == ("fail", "MPa", True)
    assert weak.title.startswith("Yielding")
    diameter, spacing = map(int, re.search(r"Ø(\d+) at (\d+)", weak.remedies[0].change).groups())
    mended = check(only(walls(900, diameter, spacing)), CEOS)
    assert (mended.status, mended.utilisation) == ("pass", approx(weak.remedies[0].utilisation, rel=0.1))


@pytest.mark.parametrize("push", [250, 700])
def test_without_bars_it_gives_the_mesh_needed(push):
    found = check(only(walls(push, 0)), CEOS)
    assert (found.status, found.required["steel_mm2_per_m"].value >= 400) == ("incomplete", True)


def without_back_face(building):
    building.bar_groups[:] = [group for group in building.bar_groups if "back" not in group.name]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"tail": "[[cracking]]\nreversed = true"}, "reverses"),
        ({"tail": load("Wall", *TOP, (-300, 0, 0), "S")}, "reverses"),
        ({"tail": load("Wall", *TOP, (0, 10, 0))}, "out of the wall's plane"),
        ({"tail": "[[cracking]]\nplain_bars = true"}, "plain bars"),
        ({"change": without_back_face}, "each face"),
    ],
)
def test_outside_the_method_there_is_no_pass(options, words):
    found = check(only(walls(diameter=16, **options)), CEOS)
    assert (found.status, words in causes(found)) == ("review", True)


def test_a_shorter_averaging_length_finds_a_higher_force():
    usual, short = (only(walls(tail=tail)) for tail in ("", "[[cracking]]\naveraging_length_m = 0.5"))
    assert (value(usual, "averaging_length_mm"), value(short, "averaging_length_mm")) == (1000, 500)
    assert value(short, "nyy_kn_per_m") > 1.1 * value(usual, "nyy_kn_per_m")


def test_a_wall_with_a_door_carries_the_same_shear():
    building = Building()
    building.section(
        "IfcWall", "Wall", shapely.box(0, 0, 5000, 3000).difference(shapely.box(2000, 0, 3000, 2200)), -100, 100
    )
    (found,) = verified(building, load("Wall", *TOP, (140, 0, 0), "W"), "shear_wall")
    assert value(found.result, "service_shear_kn") == approx(700, rel=0.01)
    assert all(found.detail.outline.contains(shapely.Point(probe.u, probe.v)) for probe in found.detail.probes)


def test_a_wall_that_spans_is_sheared_without_a_storey_shear():
    building = Building()
    building.box("IfcWall", "Wall", (0, -100, 3000), (8000, 100, 6000))
    for x in (0, 7600):
        building.box("IfcColumn", f"Column {x}", (x, -200, 0), (x + 400, 200, 3000))
    result = only(verified(building, load("Wall", (0, 0, 6000), (8000, 0, 6000), (0, 0, -150)), "shear_wall"))
    assert (value(result, "cracking_phase"), value(result, "service_shear_kn")) == ("cracked", approx(0, abs=5))


def test_a_crushed_web_fails_whatever_its_bars():
    found = check(only(walls(3200, 0)), "web_crushing.ec2_2004")
    assert (found.status, found.remedies[0].change) == ("fail", "Thicken the wall to 230 mm")


def test_the_example():
    building = Building()
    found = verified(building, add_shear_walls(building, 0, 0), "shear_wall")
    assert [each.result.status for each in found] == ["pass", "fail"]


def test_an_assumed_grade_at_any_crack_bars_a_pass():
    (found,) = walls()
    *others, last = found.detail.probes
    bars = replace(last.vertical.bars.value, fyk=Sourced(500.0, Source.DEFAULT))
    unknown = replace(last, vertical=replace(last.vertical, bars=Deferred(lambda: bars)))
    # 1.5 MPa of pure shear cracks the whole wall; the probe with the assumed grade has a little less.
    forces = {cut.name: np.array([0, 1e5, 0, 0, 0, 0]) for cut in found.detail.cuts}
    for probe in found.detail.probes:
        for strip, sign in ((probe.horizontal, 1), (probe.vertical, -1)):
            forces[strip.cut] = np.array([0, sign * (280 if probe is last else 300) * strip.length, 0, 0, 0, 0])
    actions = Actions((Combination("service", LimitState.CHARACTERISTIC, forces),), Source.ANALYSIS)
    details = found.detail, replace(found.detail, probes=(*others, unknown))
    assert [check(verify(each, actions, Project()), CEOS).status for each in details] == ["pass", "incomplete"]
