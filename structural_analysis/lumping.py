"""Gathers many points into few boxes."""

import numpy as np

from structural_model.geometry import Floats, Ints

_MOST_LISTED = 4_000_000  # boxes, with the empty ones; more are sorted instead


def box_numbers(points: Floats, size: float) -> Ints:
    """For each point, the number of its box among those that hold any."""
    steps = [((along - along.min()) / size).astype(np.int64) for along in points.T]
    box = np.ravel_multi_index(steps, [each.max() + 1 for each in steps])
    if box.max() > _MOST_LISTED:
        return np.asarray(np.unique(box, return_inverse=True)[1])
    return np.asarray(np.cumsum(np.bincount(box) > 0)[box] - 1)
