"""An order of elimination that keeps the factors sparse: nested dissection by planes (George 1973).

Where walls join floors all over their plan, minimum degree fills in several times as much.
"""

import numpy as np

from structural_model.geometry import Bools, Floats, Ints

_LEAF = 100  # in weight
_CUTS = np.array([0.35, 0.425, 0.5, 0.575, 0.65])


def dissect(points: Floats, weights: Floats, edges: Ints) -> list[Ints]:
    """A graph's vertices in sets, each separator after the halves that it parts. `edges` (2, m) lists each once."""
    order: list[Ints] = []
    waiting = [(np.arange(len(points)), edges)]
    while waiting:
        vertices, own = waiting.pop()
        weight = weights[vertices]
        parted = _part(points.take(vertices, axis=0), weight, own) if weight.sum() > _LEAF else None
        if parted is None:
            order.append(vertices)
            continue
        low, separator = parted
        order.append(vertices[separator])
        for half in (low & ~separator, ~low & ~separator):
            inside = own.compress(half.take(own[0]) & half.take(own[1]), axis=1)
            waiting.append((vertices[half], (np.cumsum(half) - 1).take(inside)))
    return [each for each in reversed(order) if len(each)]


def _part(points: Floats, weights: Floats, edges: Ints) -> tuple[Bools, Bools] | None:
    """The vertices below the best of a few planes, and those on one side of it that have a neighbour on the other."""
    planes = np.sort(points, axis=0)[(_CUTS * len(points)).astype(int)]
    below = (points.T.copy() < planes[:, :, None]).reshape(-1, len(points))
    # Each plane is one bit, so that all are tried in one pass over the edges.
    bits = 1 << np.arange(len(below))
    sides = bits @ below
    crossing = sides.take(edges[0]) ^ sides.take(edges[1])
    cut = np.flatnonzero(crossing)
    bordering = np.zeros(len(points), np.int64)
    np.bitwise_or.at(bordering, edges[:, cut].ravel(), np.tile(crossing[cut], 2))
    border = (bordering & bits[:, None]) > 0
    separators = np.vstack([border & below, border & ~below])
    share = np.tile(below.mean(axis=1), 2)
    cost = np.where(share > 0.05, (separators @ weights + 1) / np.maximum(share * (1 - share), 1e-9), np.inf)
    best = int(cost.argmin())
    return (below[best % len(below)], separators[best]) if np.isfinite(cost[best]) else None
