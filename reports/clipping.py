"""Straight pieces cut to a box, in plan or in space."""

import numpy as np
from numpy.typing import ArrayLike

from structural_model.geometry import Bools, Floats, floats


def clipped(starts: Floats, ends: Floats, low: ArrayLike, high: ArrayLike) -> tuple[Floats, Bools]:
    """The parts (n, 2, axes) within the box, and which pieces have one. An end that lies inside stays exactly."""
    start, end = np.ascontiguousarray(starts.T), np.ascontiguousarray(ends.T)  # numpy is quicker along long rows
    along = end - start
    along[np.abs(along) < 1e-9] = 1e-9
    at_low, at_high = (floats(low)[:, None] - start) / along, (floats(high)[:, None] - start) / along
    enters = np.minimum(at_low, at_high).max(axis=0, initial=0.0)
    leaves = np.maximum(at_low, at_high).min(axis=0, initial=1.0)
    inside = enters < leaves
    parts = np.array([start + enters * along, end - (1 - leaves) * along])
    return parts.transpose(2, 0, 1)[inside], inside
