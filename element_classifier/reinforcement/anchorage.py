"""How much of a bar's strength the concrete can develop at a section."""

import numpy as np

from structural_model.geometry import Bools, Floats, Ints
from structural_model.materials import tensile_strength

_DESIGN_YIELD = 1 / 1.15
HOOKED = 0.7  # α1 of EN 1992-1-1:2004, table 8.2
_POOR_BOND = 0.7  # η1 of 8.4.2
LONGEST_LAP = 100.0  # diameters; bars that overlap further are two bars, each anchored by itself


def anchorage_length(diameter: Floats, fyk: Floats, fck: Floats, poor_bond: Bools) -> Floats:
    """l_b,rqd of a straight bar at f_yd. EN 1992-1-1:2004, 8.4.2 and 8.4.3, with the recommended factors."""
    f_ctd = 0.7 * np.vectorize(tensile_strength, otypes=[float])(np.minimum(fck, 55.0)) / 1.5
    f_bd = 2.25 * np.where(poor_bond, _POOR_BOND, 1.0) * np.minimum(1.0, (132 - diameter) / 100) * f_ctd
    return np.asarray(diameter / 4 * fyk * _DESIGN_YIELD / f_bd)


def developed(available: Floats, hooked: Bools, full_length: Floats, diameter: Floats) -> Floats:
    """The share of f_yd that a length beyond the section anchors: linear, and none under l_b,min."""
    share = np.minimum(1.0, available / (full_length * np.where(hooked, HOOKED, 1.0)))
    return np.where(available >= np.maximum(10 * diameter, 100.0), share, 0.0)


def _laps(points: Floats, directions: Floats, diameter: Floats, behind: Floats, ahead: Floats) -> tuple[Ints, Ints]:
    """The crossings that hand over, and those that take over: side by side, parallel and staggered. Nearest first."""
    none = np.empty(0, dtype=np.int64)
    # Only a bar that soon ends can hand over, and only to one that has just begun.
    longest = LONGEST_LAP * diameter
    ending, beginning = (ahead <= longest).nonzero()[0][:, None], (behind <= longest).nonzero()[0]
    if not (len(ending) and len(beginning)):
        return none, none
    smaller = np.minimum(diameter[ending], diameter[beginning])
    staggered = np.minimum(behind[ending] - behind[beginning], ahead[beginning] - ahead[ending]) > 5 * smaller
    rows, columns = (staggered & (behind[beginning] + ahead[ending] <= LONGEST_LAP * smaller)).nonzero()
    if not len(rows):
        return none, none
    first, second = ending[rows, 0], beginning[columns]
    apart = np.linalg.norm(points[first] - points[second], axis=1)
    clear = apart - (diameter[first] + diameter[second]) / 2
    beside = clear <= np.maximum(4 * smaller[rows, columns], 50.0)  # 8.7.2 (3)
    parallel = (directions[first] * directions[second]).sum(axis=1) > 0.95
    found = (beside & parallel).nonzero()[0]
    found = found[apart[found].argsort(kind="stable")]
    return first[found], second[found]


def lap_partners(
    points: Floats, directions: Floats, diameter: Floats, behind: Floats, ahead: Floats
) -> list[tuple[int, int]]:
    """The laps, with each crossing in one at most."""
    first, second = _laps(points, directions, diameter, behind, ahead)
    pairs: list[tuple[int, int]] = []
    taken: set[int] = set()
    for pair in zip(first.tolist(), second.tolist(), strict=True):
        if taken.isdisjoint(pair):
            pairs.append(pair)
            taken.update(pair)
    return pairs
