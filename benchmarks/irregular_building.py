"""Twenty floors on 30 columns off any grid. No two floors have the same outline, openings, thickness or bars."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import shapely

from rcverify.example.building import Building
from structural_model.geometry import Floats, floats

_COVER = 30.0


def irregular_building(*, sound: bool = False) -> Building:
    """Two thirds of its joints fail. If `sound` it has more steel and a higher class, and as few do as in the tower."""
    random, building = np.random.default_rng(1), Building("Irregular", "C50/60" if sound else "C30/37")
    grid = floats(list(product(range(6), range(5)))) * 7000
    places = (grid + random.uniform(-600, 600, grid.shape)).round()
    for number, place in enumerate(places):
        building.box("IfcFooting", f"Footing {number}", [*(place - 1500), -900], [*(place + 1500), 0])
    top = 0.0
    for level in range(1, 21):
        floor, top = top, top + 10 * int(random.integers(300, 380))
        soffit = top - 10 * int(random.integers(24, 33))
        building.storeys[f"Level {level}"] = top
        outline = _outline(random, places)
        building.upright("IfcSlab", f"Slab {level}", outline, soffit, top)
        inside = outline.buffer(-2 * _COVER, join_style="mitre")
        low, high = floats(inside.bounds).reshape(2, 2)
        mats = [(12, _mat(inside, low, high, random.uniform(150, 190), soffit + _COVER + 6, 12))]
        for number, place in enumerate(places):
            half = (375 - 8 * level + random.uniform(-40, 40, 2)).round()
            building.box("IfcColumn", f"Column {number}-{level}", [*(place - half), floor], [*(place + half), soffit])
            size, reach = int(random.choice([20, 25, 25] if sound else [14, 16, 20])), random.uniform(2000, 2500)
            spacing, height = random.uniform(100, 150), top - _COVER - size / 2
            mats.append((size, _mat(inside, place - reach, place + reach, spacing, height, -size)))
        for size, lines in mats:
            for line in lines:
                building.bars(f"Bar {len(building.bar_groups)}", [line], size)
    return building


def _outline(random: np.random.Generator, places: Floats) -> shapely.Polygon:
    reach = random.uniform(450, 1200, (len(places), 1))
    outline = shapely.MultiPoint(np.vstack([places + reach * way for way in product((-1, 1), repeat=2)])).convex_hull
    for bay in random.choice(20, 2, replace=False):
        middle, half = (floats(divmod(bay, 4)) + 0.5) * 7000, random.uniform(400, 1500, 2)
        outline -= shapely.box(*(middle - half), *(middle + half))
    return outline


def _mat(inside: shapely.Polygon, low: Floats, high: Floats, spacing: float, z: float, step: float) -> Iterator[Floats]:
    """Bars both ways, cut off at the edges and openings. The second layer lies `step` above the first."""
    for along in (0, 1):
        for offset in np.arange(low[1 - along] + spacing / 2, high[1 - along], spacing):
            ends = floats([low, high])
            ends[:, 1 - along] = offset
            for part in shapely.get_parts(shapely.LineString(ends).intersection(inside)):
                if part.length > 500:
                    yield np.column_stack([shapely.get_coordinates(part), [z + along * step] * 2]).round(1)
