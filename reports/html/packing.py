"""What the page unpacks only when it is looked at: sheets and geometry, deflated and in base 64."""

import base64
import json
import math
import zlib
from collections.abc import Iterable
from itertools import chain

import numpy as np
from numpy.typing import ArrayLike

from reports.scene.faces import creases
from reports.scene.lens import ELEVATION, FROM_THE_SOUTH, OFF_SQUARE
from reports.scene.scenery import Scene, Scenery
from structural_model.actions import AnalysedShape
from structural_model.geometry import Floats, floats

_MOST_ARROWS = 1500


def packed(data: bytes) -> str:
    return base64.b64encode(zlib.compress(data, 4)).decode()


def packed_json(value: object) -> str:
    return packed(json.dumps(value, separators=(",", ":")).encode())


def _millimetres(points: ArrayLike) -> list[int]:
    values: list[int] = np.nan_to_num(floats(points)).round().astype(np.int64).ravel().tolist()
    return values


def packed_bars(scenery: Scenery) -> str:
    """32-bit integers: the count; each bar's group; each bar's number of points; the steps from point to point."""
    bars = scenery.bars
    steps = np.diff(bars.points.round().astype(np.int64), axis=0, prepend=np.zeros((1, 3), dtype=np.int64))
    numbers = np.concatenate([[len(bars)], scenery.group_of_bar, np.diff(bars.starts), steps.ravel()])
    return packed(numbers.astype("<i4").tobytes())


def detail_view(scene: Scene) -> dict[str, object]:
    """What the viewer draws of a detail. It takes the bars within `box` from those of the whole model."""
    return {
        "box": _millimetres([scene.box.low, scene.box.high]),
        "azimuth": round(scene.azimuth, 3),
        "square": round(scene.facing, 4),
        "band": scene.band and _millimetres(scene.band),
        "elevation": round(scene.elevation, 3),
        "faces": [
            [[round(part, 2) for part in face.normal], [_rounded(ring) for ring in face.rings()]]
            for face in scene.faces
        ],
        "edges": _rounded(creases(scene.faces)),
        "context": _rounded(scene.context),
    }


def _rounded(points: Iterable[tuple[float, ...]]) -> list[int]:
    return list(map(round, chain.from_iterable(points)))


def analysis_view(shape: AnalysedShape) -> dict[str, object]:
    return {
        "azimuth": round(FROM_THE_SOUTH + OFF_SQUARE, 3),
        "square": round(FROM_THE_SOUTH, 4),
        "elevation": round(ELEVATION, 3),
        "edges": _segments(shape.outlines),
        "faces": [[None, [_millimetres(line)]] for line in shape.outlines if _is_ring(line)],
        "leftOut": _segments(shape.left_out),
        "supports": [[kind, _millimetres(points)] for kind, points in shape.supports.items()],
        "loads": [_arrows(rows) for rows in shape.loads.values()],
    }


def _is_ring(line: Floats) -> bool:
    return len(line) > 3 and bool(np.abs(line[0] - line[-1]).max() < 1)


def _segments(polylines: Iterable[Floats]) -> list[int]:
    return [value for line in polylines for value in _millimetres(np.hstack([line[:-1], line[1:]]))]


def _arrows(rows: Floats) -> list[int]:
    """Points, and forces in thousandths of the greatest. Of very many, an even scatter."""
    rows = floats(rows).reshape(-1, 6)
    rows = rows[np.abs(rows[:, 3:]).sum(axis=1) > 0]
    if len(rows) > _MOST_ARROWS:
        golden = (math.sqrt(5) - 1) / 2  # a fixed stride would fall in step with the mesh
        rows = rows[np.unique((np.arange(_MOST_ARROWS) * golden % 1 * len(rows)).astype(np.int64))]
    greatest = np.linalg.norm(rows[:, 3:], axis=1).max(initial=1e-30)
    return _millimetres(np.hstack([rows[:, :3], rows[:, 3:] / greatest * 1000]))
