"""Bars that were modelled in pieces become one, and bars that were modelled twice become one."""

from dataclasses import replace

import numpy as np
from scipy.spatial import cKDTree

from element_classifier.reinforcement.segments import Segments, ranges
from structural_model.bars import Bar, Bars
from structural_model.geometry import Bools, Floats, Ints, unit

TOUCHING = 1.5  # mm
SAME_DIAMETER = 0.25  # mm
SMOOTH = np.cos(np.radians(20))
_SAME_POINT = 1e-3


def whole_bars(bars: Bars) -> Bars:
    bars = _without_repeated_points(bars)
    if not len(bars):
        return bars
    bars = subset(bars, ~_doubles(bars))
    partner = _partners(bars)
    in_chain = (partner[::2] >= 0) | (partner[1::2] >= 0)
    return concatenate(subset(bars, ~in_chain), Bars.of(_chains(bars, partner))) if in_chain.any() else bars


def subset(bars: Bars, keep: Bools) -> Bars:
    if keep.all():
        return bars
    kept = np.flatnonzero(keep)
    return Bars(
        points=bars.points.take(ranges(bars.starts[kept], bars.starts[kept + 1]), axis=0),
        starts=np.concatenate([[0], np.cumsum(np.diff(bars.starts)[kept])]),
        diameter=bars.diameter[kept],
        fyk=bars.fyk[kept],
        fyk_source=tuple(bars.fyk_source[index] for index in kept.tolist()),
        element=bars.element[kept],
    )


def concatenate(first: Bars, second: Bars) -> Bars:
    return Bars(
        points=np.concatenate([first.points, second.points]),
        starts=np.concatenate([first.starts, second.starts[1:] + len(first.points)]),
        diameter=np.concatenate([first.diameter, second.diameter]),
        fyk=np.concatenate([first.fyk, second.fyk]),
        fyk_source=first.fyk_source + second.fyk_source,
        element=np.concatenate([first.element, second.element]),
    )


def _without_repeated_points(bars: Bars) -> Bars:
    """A segment of no length has no direction, and a bar of one point has no segment."""
    bars = subset(bars, np.diff(bars.starts) > 1)
    keep = np.ones(len(bars.points), dtype=bool)
    steps = np.diff(bars.points, axis=0)
    keep[1:] = np.einsum("ij,ij->i", steps, steps) > _SAME_POINT**2
    keep[bars.starts[:-1]] = True
    if keep.all():
        return bars
    bars = replace(bars, points=bars.points[keep], starts=np.concatenate([[0], np.cumsum(keep)])[bars.starts])
    return subset(bars, np.diff(bars.starts) > 1)


def _close_pairs(points: Floats, reach: float) -> Ints:
    tree = cKDTree(points, balanced_tree=False, compact_nodes=False)  # it is asked only once
    return np.asarray(tree.query_pairs(reach, output_type="ndarray"), dtype=np.int64)


def _doubles(bars: Bars) -> Bools:
    """Copies of a weaker or earlier bar, drawn in either direction. Only bars whose ends have one centre can be."""
    between_ends = (bars.points[bars.starts[:-1]] + bars.points[bars.starts[1:] - 1]) / 2
    doubled = np.zeros(len(bars), dtype=bool)
    doubled[_close_pairs(between_ends, 2 * TOUCHING)] = True
    if doubled.any():
        doubled[doubled] = _follow_another_bar(subset(bars, doubled))
    return doubled


def _follow_another_bar(bars: Bars) -> Bools:
    segments = Segments.of(bars)
    length = segments.bar_length
    along = segments.point_at(np.arange(len(bars))[:, None], length[:, None] * np.linspace(0, 1, 5))
    first, second = _close_pairs(along[:, 2], TOUCHING).T
    apart = np.minimum(
        np.abs(along[first] - along[second]).max(axis=(1, 2), initial=0),
        np.abs(along[first] - along[second, ::-1]).max(axis=(1, 2), initial=0),
    )
    same = (apart < TOUCHING) & (np.abs(bars.diameter[first] - bars.diameter[second]) < SAME_DIAMETER)
    doubled = np.zeros(len(bars), dtype=bool)
    doubled[np.where(bars.fyk[first] > bars.fyk[second], first, second)[same]] = True
    return doubled


def _partners(bars: Bars) -> Ints:
    """For each bar end (2i and 2i + 1), the end that continues it, or -1."""
    ends = np.column_stack([bars.starts[:-1], bars.starts[1:] - 1]).ravel()
    pairs = _close_pairs(bars.points[ends], TOUCHING)
    first, second = pairs.T // 2
    outwards = unit(bars.points[ends[pairs]] - bars.points[ends[pairs] + np.where(pairs % 2, -1, 1)])
    straightness = -(outwards[:, 0] * outwards[:, 1]).sum(axis=1)
    # Separate elements that meet at an angle are separate bars; pieces of one element may have sharp bends.
    continues = (straightness > SMOOTH) | ((bars.element[first] == bars.element[second]) & (straightness > -0.8))
    pairs = pairs[
        continues & (first != second) & (np.abs(bars.diameter[first] - bars.diameter[second]) < SAME_DIAMETER)
    ]
    pairs = pairs[(np.bincount(pairs.ravel(), minlength=len(ends))[pairs] == 1).all(axis=1)]
    partner = np.full(len(ends), -1, dtype=np.int64)
    partner[pairs] = pairs[:, ::-1]
    return partner


def _chains(bars: Bars, partner: Ints) -> list[Bar]:
    free_ends = np.flatnonzero((partner < 0) & (partner[np.arange(len(partner)) ^ 1] >= 0))
    taken: set[int] = set()
    chains = []
    for start in [*free_ends, *np.flatnonzero(partner >= 0)]:  # open chains first; what is left are rings
        pieces, end = [], int(start)
        while end >= 0 and end // 2 not in taken:
            taken.add(end // 2)
            piece = bars[end // 2]
            pieces.append(replace(piece, points=piece.points[::-1]) if end % 2 else piece)
            end = int(partner[end ^ 1])
        if pieces:
            points = np.concatenate([pieces[0].points, *(piece.points[1:] for piece in pieces[1:])])
            chains.append(replace(min(pieces, key=lambda piece: piece.fyk.value), points=points))
    return chains
