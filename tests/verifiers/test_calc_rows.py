"""Whatever numbers a row holds, `calc` gives a result that means something or a reason in plain words."""

import math
import random

import pytest
from pydantic import ValidationError

from rcverify.calculation import calculate_rows
from tests.verifiers.calc_rows import numeric_columns, sound_row
from verifiers.calc.catalogue import METHODS

ODD = (0, -1, 1e-300, 1e-9, 1e-3, 1, 1e5, 1e9, -1e9, 1e300, math.nan, math.inf)
SLOW = ("stress_field", "punching.shell", "shear_transfer", "compatible", "plastic_diagram", "interlock")


def outputs(name, mean=True, **changed):
    method = METHODS[name]
    try:
        return calculate_rows(method, [method.row(**sound_row(name) | changed)], mean)[0]
    except ValidationError:
        return {"refused": "by the column's limits"}
    except ValueError as refusal:  # of a whole table
        return {"refused": str(refusal)}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", [name for name in METHODS if not any(slow in name for slow in SLOW)])
def test_odd_numbers_give_a_sound_result_or_a_reason(name):
    chance = random.Random(name)
    for _ in range(100):
        changed = {column: chance.choice(ODD) for column in chance.sample(numeric_columns(name), chance.randint(1, 2))}
        found = outputs(name, chance.random() < 0.5, **changed)
        assert not any(word in found.get("refused", "") for word in ("NaN", "math ", "division", "out of range'")), (
            changed
        )
        for column, value in found.items():
            if isinstance(value, float):
                assert 0 <= value < math.inf if "resistance" in column else not math.isnan(value), changed


@pytest.mark.parametrize(
    ("name", "changed", "reason"),
    [
        ("joint_crushing.bianchini", {"as_column_mm2": 1e6, "fy_mpa": 1}, "exceeds the area of the column"),
        ("shear.csct_prestressed", {"b_mm": 1e300, "dp_mm": 1e-9}, "b_mm is too large"),
        ("punching.guidotti", {"h_mm": 1e300}, "h_mm is too large"),
        ("shear_transfer.campana", {"dowel_length_mm": 1e9}, "more than 200 stirrups"),
        ("shear_transfer.campana", {"bar_mm": 1e-300}, "bar_mm is too small"),
    ],
)
def test_rows_that_gave_a_traceback_a_hang_or_no_resistance(name, changed, reason):
    assert reason in outputs(name, **changed)["refused"]


def test_a_shell_with_next_to_no_steel_comes_to_an_end_below_one_with_steel():
    bare, usual = (outputs("punching.shell", rho_pct=ratio, column_force_kn=0)["resistance_kn"] for ratio in (1e-6, 1))
    assert 0 < bare < usual
