"""What was measured, as GeoJSON (RFC 7946)."""

from datetime import datetime
from functools import reduce
from typing import Any

import numpy as np
import shapely
from shapely.affinity import translate
from shapely.geometry import MultiPolygon, Polygon, box, mapping
from shapely.geometry.polygon import orient

from physics.flight.seeker.measurement import CLASSES_KG_M2, Measurement
from physics.flight.seeker.seeking import Seeker
from physics.imaging.maps import degrees_of
from physics.kernel import Floats
from scenes.payload.product import figures_of

GRID_DEG = 1e-4


def _within(ring: Floats) -> Any:
    """From verticals to a shape in degrees. It is cut at the date line, and one that goes round a pole takes it in."""
    latitudes, longitudes = degrees_of(ring)
    points = np.column_stack([np.unwrap(longitudes, period=360), latitudes])
    if abs(points[-1, 0] - points[0, 0]) > 180:
        points = np.vstack([points, np.column_stack([points[[-1, 0], 0], np.full(2, np.copysign(90, latitudes[0]))])])
    whole = Polygon(points).buffer(0)
    return shapely.union_all([translate(whole, turn).intersection(box(-180, -90, 180, 90)) for turn in (-360, 0, 360)])


def _outline(measured: Measurement, load_kg_m2: float) -> Any:
    rings = [_within(measured.verticals(each, measured.t_s)) for each in measured.outlines_m(load_kg_m2)]
    shape = shapely.set_precision(reduce(shapely.symmetric_difference, rings, Polygon()), GRID_DEG)
    parts = [orient(each) for each in shapely.get_parts(shape) if isinstance(each, Polygon) and not each.is_empty]
    return parts[0] if len(parts) == 1 else MultiPolygon(parts)


def _features(measured: Measurement, number: int, start_utc: datetime) -> list[dict[str, Any]]:
    figures = {"pass": number} | figures_of(measured, start_utc)
    centre = shapely.Point(figures["longitude_deg"], figures["latitude_deg"])
    shapes: list[tuple[dict[str, Any], Any]] = [
        ({"kind": "outline", "load_g_m2": 1e3 * each}, _outline(measured, each)) for each in CLASSES_KG_M2
    ]
    shapes.append(({"kind": "centre"}, centre))
    return [
        {"type": "Feature", "geometry": mapping(shape), "properties": own | figures}
        for own, shape in shapes
        if not shape.is_empty
    ]


def ash_geojson(seeker: Seeker, start_utc: datetime) -> dict[str, Any]:
    """The latest pass comes first. With no ash, there are no features."""
    passes = reversed(
        [(each.measured, number) for number, each in enumerate(seeker.outcomes, start=1) if each.measured]
    )
    return {
        "type": "FeatureCollection",
        "features": [feature for each in passes for feature in _features(*each, start_utc)],
    }
