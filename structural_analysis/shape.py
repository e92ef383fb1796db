"""The analysed model, for drawing."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import shapely

from structural_analysis.bodies import Body, PanelBody, RodBody
from structural_analysis.links import patch_means
from structural_analysis.loads.load import Load
from structural_analysis.lumping import box_numbers
from structural_analysis.model import Model
from structural_model.actions import AnalysedShape
from structural_model.geometry import Floats, Ints, floats

_MOST_MARKS = 600  # of one load, or one kind of support
_SAMPLE = 20_000  # points that are enough to choose the marks' spacing


def shape_of(model: Model) -> AnalysedShape:
    lines: dict[bool, list[Floats]] = {True: [], False: []}
    for index, body in model.bodies.items():
        lines[index in model.left_out] += _outlines(body)
    supports, loads = defaultdict(list), {}
    if model.solved:
        for links in model.solved.system.links:
            if len(links.members) == 1:
                supports[links.kind].append(links.centres)
        loads = {f"{load.name}: {load.action.name}": _arrows(load) for load in model.solved.loading.loads}
    marks = {kind: _thinned(np.vstack(points)) for kind, points in supports.items()}
    return AnalysedShape(tuple(lines[False]), tuple(lines[True]), marks, loads)


def _outlines(body: Body) -> Iterator[Floats]:
    if isinstance(body, RodBody):
        yield body.axis
        return
    polygon = shapely.segmentize(body.polygon, 300) if isinstance(body, PanelBody) and body.curved else body.polygon
    for ring in shapely.get_rings(polygon):
        flat = shapely.get_coordinates(ring)
        yield body.to_model(np.column_stack([flat, np.full(len(flat), body.bounds.centre[2])]))


def _boxes(points: Floats) -> Ints:
    """Number the points by the box that each lies in, with boxes large enough to be few."""
    size, sample = 500.0, points[:: 1 + len(points) // _SAMPLE]
    while (count := box_numbers(sample, size).max() + 1) > _MOST_MARKS:
        size *= max(1.2, (count / _MOST_MARKS) ** 0.4)
    return box_numbers(points, size)


def _thinned(points: Floats) -> Floats:
    return points[np.unique(_boxes(points), return_index=True)[1]]


def _arrows(load: Load) -> Floats:
    """The resultant in each box, at the loaded point nearest to the middle of that box's points."""
    points = np.vstack([each.anchors.points for each in load.forces])
    force = np.vstack([each.wrench[:, :3] for each in load.forces])
    box = _boxes(points)
    middle = patch_means(points, box)
    apart = sum((along - centre[box]) ** 2 for along, centre in zip(points.T, middle.T, strict=True))
    least = np.full(len(middle), np.inf)
    np.minimum.at(least, box, apart)
    tied = np.flatnonzero(apart == least[box])
    nearest = tied[np.unique(box[tied], return_index=True)[1]]
    return floats(np.column_stack([points[nearest], *(np.bincount(box, column) for column in force.T)]))
