"""Gathers many points into few boxes, and many values into few sums."""

import numpy as np
from scipy import sparse

from structural_model.geometry import Floats, Ints, floats

_MOST_LISTED = 4_000_000  # boxes, with the empty ones; more are sorted instead


def box_numbers(points: Floats, size: float) -> Ints:
    """For each point, the number of its box among those that hold any."""
    steps = [((along - along.min()) / size).astype(np.int64) for along in points.T]
    box = np.ravel_multi_index(steps, [each.max() + 1 for each in steps])
    if box.max() > _MOST_LISTED:
        return np.asarray(np.unique(box, return_inverse=True)[1])
    return np.asarray(np.cumsum(np.bincount(box) > 0)[box] - 1)


def summed(values: Floats, group: Ints, groups: int) -> Floats:
    """The sum of each group, along the first axis."""
    summing = sparse.csc_array((np.ones(len(group)), group, np.arange(len(group) + 1)), shape=(groups, len(group)))
    return floats(summing @ values.reshape(len(group), -1)).reshape(groups, *values.shape[1:])
