"""All the bars of a structure behind one spatial index."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace

import numpy as np

from element_classifier.reinforcement.anchorage import anchorage_length, developed, lap_partners
from element_classifier.reinforcement.crossings import Crossings
from element_classifier.reinforcement.hosts import NO_HOST, embed
from element_classifier.reinforcement.joining import TOUCHING, subset
from element_classifier.reinforcement.roles import find_roles
from element_classifier.reinforcement.segments import Segments
from structural_model.bars import NO_ELEMENT, BarRole, Bars
from structural_model.geometry import Bools, Box, Floats, Frame, Ints
from structural_model.materials import DEFAULT_FCK
from structural_model.members import Member
from structural_model.provenance import Source

UPRIGHT = 0.94  # the cosine of 20°
_SHELF = 500.0  # mm of height in one shelf of the index
_ON_EDGE = 0.01  # mm; a bar on a section's edge is inside however the model is turned
_HOOK = np.radians(80)
_HOOK_REACH = 30.0  # diameters from the end within which a bend is a hook


class Steel:
    """Steel is measured by cutting it with a section, whichever element owns the bars."""

    def __init__(self, bars: Bars, members: Sequence[Member]) -> None:
        self.segments = Segments.of(bars)
        embedment = embed(self.segments, members)
        self.host: Ints = embedment.host
        self.bars = _graded_by_hosts(bars, self.host, members)
        self.role: Ints = find_roles(bars, self.segments, self.host, members)
        self._span = embedment.span
        gap = np.linalg.norm(bars.points[bars.starts[:-1]] - bars.points[bars.starts[1:] - 1], axis=1)
        self._endless = (gap < TOUCHING) & (np.ptp(self._span, axis=1) >= self.segments.bar_length - TOUCHING)
        self._low = np.minimum.reduceat(bars.points, bars.starts[:-1]) if len(bars) else bars.points
        self._high = np.maximum.reduceat(bars.points, bars.starts[:-1]) if len(bars) else bars.points
        self._heights = (-np.inf, np.inf)  # between which it has all the bars
        self._shelves: dict[int, tuple[Ints, Floats]] = {}
        self.anchorage_length: Floats = self._anchorage_lengths(members)
        self.hooked: Bools = self._hooks()  # (n, 2): at the bar's start and end

    def between(self, low: float, high: float) -> "Steel":
        """Only the bars that reach between two heights, numbered anew. Nothing can be asked beyond those."""
        part = self._only((self._low[:, 2] <= high) & (self._high[:, 2] >= low))
        part._heights = (low, high)
        return part

    def without_risers(self) -> "Steel":
        """Less the main bars that only rise between its heights, as those of columns and walls do."""
        segments, (low, high) = self.segments, self._heights
        ends = segments.tail[:, 2] + np.outer([0, 1], segments.direction[:, 2] * segments.length)
        leaning = (np.abs(segments.direction[:, 2]) < UPRIGHT) & (ends.min(axis=0) <= high) & (ends.max(axis=0) >= low)
        return self._only((self.role != BarRole.MAIN.value) | (np.bincount(segments.bar, leaning, len(self.bars)) > 0))

    def _only(self, keep: Bools) -> "Steel":
        part = copy(self)
        part.bars = subset(self.bars, keep)
        part.segments, part._shelves = Segments.of(part.bars), {}
        for name, values in self._of_each_bar().items():
            setattr(part, name, values[keep])
        return part

    def contents(self) -> tuple[object, ...]:
        """All that a measurement can depend on, as a cache's key. Of a bar's element, only whether it has one."""
        bars = self.bars
        geometry = replace(bars, element=np.minimum(bars.element, 0), fyk_source=())
        return geometry, " ".join(bars.fyk_source), self._of_each_bar()

    def _of_each_bar(self) -> dict[str, np.ndarray]:
        return {name: values for name, values in vars(self).items() if isinstance(values, np.ndarray)}

    def hosted_by(self, member: int) -> Ints:
        return np.flatnonzero(self.host == member)

    def near(self, box: Box) -> Ints:
        """The bars whose boxes meet this one."""
        if box.low[2] < self._heights[0] or box.high[2] > self._heights[1]:
            raise ValueError("the box reaches beyond the heights that this steel was taken between")
        limits = np.concatenate([box.high, -box.low])[:, None]
        found = np.zeros(len(self.bars), dtype=bool)
        for level in range(int(box.low[2] // _SHELF), int(box.high[2] // _SHELF) + 1):
            bars, bounds = self._shelf(level)
            found[bars[(bounds <= limits).all(axis=0)]] = True
        return found.nonzero()[0]

    def cut(self, frame: Frame, y: tuple[float, float], z: tuple[float, float]) -> Crossings:
        """The bars that pass through a rectangle in the frame's y-z plane, where they lie in concrete."""
        centre = frame.to_model([0, (y[0] + y[1]) / 2, (z[0] + z[1]) / 2])
        half = np.array([0, (y[1] - y[0]) / 2, (z[1] - z[0]) / 2]) @ np.abs(frame.axes) + 1.0
        segments = self.segments
        own = segments.of_bars(self.near(Box(centre - half, centre + half)))
        tail = frame.to_local(segments.tail.take(own, axis=0))
        direction = segments.direction.take(own, axis=0) @ frame.axes.T
        # The plane is set off a little, so that a bend or an end on it falls to one side whatever the rounding.
        start = tail[:, 0] - _ON_EDGE
        through = ((start < 0) != (start + direction[:, 0] * segments.length[own] < 0)).nonzero()[0]
        own, tail, direction = own[through], tail.take(through, axis=0), direction.take(through, axis=0)
        reach = -start[through] / direction[:, 0]
        point = tail + direction * reach[:, None]
        bar = segments.bar[own]
        distance = segments.run[own] - segments.run[segments.starts[bar]] + reach
        first, last = self._span.take(bar, axis=0).T
        keep = (first <= distance) & (distance <= last)
        for across, (low, high) in ((point[:, 1], y), (point[:, 2], z)):
            keep &= (across >= low - _ON_EDGE) & (across <= high + _ON_EDGE)
        lengths = np.array([distance - first, last - distance])
        if (endless := self._endless[bar]).any():
            lengths[:, endless] = segments.bar_length[bar[endless]]  # a hoop's seam is no end
        rows = keep.nonzero()[0]
        return self._crossings(bar[rows], point.take(rows, axis=0), direction.take(rows, axis=0), lengths[:, rows])

    def _crossings(self, bar: Ints, point: Floats, direction: Floats, lengths: Floats) -> Crossings:
        """`lengths` (2, n): of each bar before the crossing, and after it."""
        diameter, role = self.bars.diameter[bar], self.role[bar]
        anchored = np.minimum(*developed(lengths, self.hooked[bar].T, self.anchorage_length[bar], diameter))
        # Links and studs hold by their hooks and heads, which their own checks judge. Declared bars are promised whole.
        anchored[(role != BarRole.MAIN.value) | (self.bars.element[bar] == NO_ELEMENT)] = 1.0
        backwards = direction[:, 0] < 0
        direction = np.where(backwards[:, None], -direction, direction)
        behind, ahead = np.where(backwards, lengths[::-1], lengths)
        counted, lapped = anchored.copy(), np.zeros(len(bar), dtype=bool)
        for found in lap_partners(point, direction, diameter, behind, ahead):
            pair = list(found)
            # Two links side by side are two links; one link's overlapping ends are one leg.
            if role[pair].any() and bar[pair[0]] != bar[pair[1]]:
                continue
            lapped[pair] = True
            together = anchored[pair] @ diameter[pair] ** 2
            counted[pair] *= min(1.0, diameter[pair].max() ** 2 / max(together, 1e-9))
        y, z = point[:, 1], point[:, 2]
        return Crossings(bar, role, self.host[bar], y, z, direction, diameter, behind, ahead, anchored, counted, lapped)

    def _shelf(self, level: int) -> tuple[Ints, Floats]:
        if level not in self._shelves:
            bars = np.flatnonzero((self._low[:, 2] < (level + 1) * _SHELF) & (self._high[:, 2] >= level * _SHELF))
            self._shelves[level] = bars, np.ascontiguousarray(np.hstack([self._low[bars], -self._high[bars]]).T)
        return self._shelves[level]

    def _anchorage_lengths(self, members: Sequence[Member]) -> Floats:
        hosts = [(member.material.fck.value, *member.mesh.box.low[2:], *member.mesh.box.high[2:]) for member in members]
        fck, bottom, top = np.array([*hosts, (DEFAULT_FCK.value, np.inf, np.inf)])[self.host].T
        # EN 1992-1-1:2004, figure 8.2: lying bars in the top of a deep pour.
        lying = self._high[:, 2] - self._low[:, 2] < 0.5 * self.segments.bar_length
        high_up = (self._high[:, 2] > bottom + 250 + _ON_EDGE) & ((top < bottom + 600) | (self._high[:, 2] > top - 300))
        return anchorage_length(self.bars.diameter, self.bars.fyk, fck, lying & high_up & (self.host != NO_HOST))

    def _hooks(self) -> Bools:
        segments, bars = self.segments, np.arange(len(self.bars))[:, None]
        inner = self._span + _HOOK_REACH * self.bars.diameter[:, None] * [1, -1]
        turned = segments.turned[segments.at(bars, inner)] - segments.turned[segments.at(bars, self._span)]
        return np.asarray(np.abs(turned) >= _HOOK)


def _graded_by_hosts(bars: Bars, host: Ints, members: Sequence[Member]) -> Bars:
    """A bar that names no grade has the one that its concrete names for its reinforcement."""
    fyk, sources = bars.fyk.copy(), list(bars.fyk_source)
    for bar, source in enumerate(bars.fyk_source):
        if source is Source.DEFAULT and host[bar] != NO_HOST:
            grade = members[host[bar]].material.fyk
            fyk[bar], sources[bar] = grade.value, grade.source
    return replace(bars, fyk=fyk, fyk_source=tuple(sources))
