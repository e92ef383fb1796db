"""The search for remedies. With 16@100 on top, an interior column of 400 × 400 holds 628 kN."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from shapely import box

from tests.flat_slabs import SOFFIT, joint_of, loaded, reinforced
from verifiers.details.slab_column_joint.search import first_within

NEAR_CORNER = box(-6200, -6200, 1800, 1800)


def test_a_small_change_is_found_where_a_large_one_would_reach_the_edges_and_fail():
    changes = [remedy.change for remedy in loaded(joint_of(reinforced(outline=NEAR_CORNER)), 660).remedies]
    assert "A slab 270 mm thick, counting its added weight" in changes
    assert "A column or head of 500 × 500 mm" in changes
    weight = 1.35 * 1.2 * 25 * 4.8**2 / 1000  # of each added mm
    for thickness, status in ((260, "fail"), (270, "pass")):
        thicker = joint_of(reinforced(outline=NEAR_CORNER, top=SOFFIT + thickness))
        assert loaded(thicker, 660 + weight * (thickness - 250)).status == status
    for half, status in ((225, "fail"), (250, "pass")):
        wider = joint_of(reinforced(outline=NEAR_CORNER, section=box(-half, -half, half, half)))
        assert loaded(wider, 660).status == status


@pytest.mark.parametrize(("shear", "found"), [(700, True), (20_000, False)])
def test_a_joint_that_nothing_can_save_says_what_was_tried(shear, found):
    outcome = loaded(joint_of(reinforced()), shear)
    warned = any(warning.startswith("No remedy was found") for warning in outcome["punching.ec2_2004"].warnings)
    assert (bool(outcome.remedies), warned) == (found, not found)


@given(st.floats(0.5, 50), st.floats(0, 3), st.floats(1, 1000), st.sets(st.integers(1, 600), max_size=40))
def test_the_secants_find_what_trying_each_amount_finds(start, power, doubling, amounts):
    def used(amount):
        return start / (1 + amount / 100) ** power

    first = next((each for each in sorted(amounts) if used(each) <= 1), None)
    assert first_within(used, sorted(amounts), (0, start), doubling) == first
