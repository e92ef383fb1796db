from dataclasses import replace

import numpy as np
import pytest
from shapely import box

from element_classifier.members import doubts
from structural_model.materials import Substance
from structural_model.members import Role
from tests.solids import Site, column, contact, cuboid, of_element, swept


def spans(structure):
    return sorted((round(rod.axis[0, 2]), round(rod.axis[1, 2])) for rod in structure.members)


def test_copies_of_a_column_become_one():
    site = Site()
    for z in ((0, 3000), (0, 3000), (0, 2700), (300, 3300)):
        site.add(column(0, 0, z))
    structure = site.structure()
    assert spans(structure) == [(0, 3300)]
    assert sorted(structure.members[0].elements) == [0, 1, 2, 3]
    assert structure.members[0].mesh.volume == pytest.approx(400 * 400 * 3300)


def test_columns_that_overlap_at_a_floor_stay_two_and_fill_the_height_once():
    site = Site()
    site.add(column(0, 0, (0, 3300)))
    site.add(column(0, 0, (3000, 6000)))
    structure = site.structure()
    assert spans(structure) == [(0, 3300), (3300, 6000)]
    assert contact(structure, *structure.members)


def test_a_chain_of_shifted_copies_weighs_once():
    site = Site()
    for start in range(0, 9000, 1000):
        site.add(column(0, 0, (start, start + 3000)))
    members = site.structure().members
    assert sum(np.ptp(rod.axis[:, 2]) for rod in members) == pytest.approx(11000)


def test_copies_of_different_sizes_raise_a_doubt():
    site = Site()
    site.add(column(0, 0, (0, 3000), 300))
    site.add(column(0, 0, (0, 3000), 400))
    (member,) = site.structure().members
    assert member.section.area == pytest.approx(400**2)
    assert member.doubts


def test_the_doubt_stays_when_a_short_wall_becomes_a_column():
    site = Site()
    site.add(cuboid((0, 300), (0, 900), (0, 3000)), "IfcWall")
    site.add(cuboid((25, 275), (0, 900), (0, 3000)), "IfcWall")
    (member,) = site.structure().members
    assert (member.role, member.doubts) == (Role.COLUMN, (doubts.TWO_SIZES,))


def test_concrete_outranks_the_casing_around_it():
    site = Site()
    site.add(column(0, 0, (0, 3000), 500), substance=Substance.UNKNOWN)
    site.add(column(0, 0, (0, 3000), 400))
    (member,) = site.structure().members
    assert member.section.area == pytest.approx(400**2)


@pytest.mark.parametrize("shift", [0, 1000, 5000])
def test_overlapping_slabs_cover_their_floor_once(shift):
    site = Site()
    site.add(cuboid((0, 6000), (0, 6000), (0, 200)))
    site.add(cuboid((shift, shift + 6000), (0, 6000), (0, 200)))
    assert sum(slab.outline.area for slab in site.structure().members) == pytest.approx(6000 * (6000 + shift))


@pytest.mark.parametrize(("filled", "beams"), [(True, 1), (False, 2)])
def test_a_beam_that_a_column_cuts_in_two_is_one(filled, beams):
    site = Site()
    beam = site.add(cuboid((-5000, -200), (-150, 150), (2500, 3000)), "IfcBeam")
    site.solids.append(replace(site.solids[beam], mesh=cuboid((200, 6000), (-150, 150), (2500, 3000))))
    site.add(column(0, 0 if filled else 2000, (0, 3000)), "IfcColumn")
    assert len(of_element(site.structure(), beam)) == beams


def test_a_notch_that_another_beam_fills_raises_no_doubt():
    site = Site()
    site.add(swept(box(0, 0, 6000, 600) - box(2000, 300, 2400, 600), (0, 300)), "IfcBeam")
    site.add(cuboid((2000, 2400), (-3000, 3000), (300, 600)), "IfcBeam")
    assert [member.doubts for member in site.structure().members] == [(), ()]
