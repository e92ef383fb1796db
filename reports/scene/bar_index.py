"""Finds the bars within a box."""

import numpy as np

from reports.clipping import clipped
from structural_model.bars import Bars
from structural_model.geometry import Box, Floats, Ints


class BarIndex:
    """The bars' extents from the lowest up, so that a search goes through one storey."""

    def __init__(self, bars: Bars) -> None:
        self._points, self._starts, self._counts = bars.points, bars.starts[:-1], np.diff(bars.starts) - 1
        lows, highs = np.minimum.reduceat(bars.points, self._starts), np.maximum.reduceat(bars.points, self._starts)
        self._order = np.argsort(lows[:, 2], kind="stable")
        self._lows, self._highs = lows[self._order].T.copy(), highs[self._order].T.copy()
        self._highest_so_far = np.maximum.accumulate(self._highs[2])

    def pieces_in(self, box: Box) -> tuple[Floats, Ints]:
        """The straight pieces (n, 2, 3), and the bar of each."""
        level = slice(self._highest_so_far.searchsorted(box.low[2]), self._lows[2].searchsorted(box.high[2], "right"))
        meets = (self._lows[:, level] <= box.high[:, None]) & (self._highs[:, level] >= box.low[:, None])
        near = np.sort(self._order[level][meets.all(axis=0)])
        counts = self._counts[near]
        first = np.repeat(self._starts[near] - counts.cumsum() + counts, counts) + np.arange(counts.sum())
        pieces, inside = clipped(self._points.take(first, 0), self._points.take(first + 1, 0), box.low, box.high)
        return pieces, np.repeat(near, counts)[inside]
