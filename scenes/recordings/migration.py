"""A scene that an earlier release stored whole lacks the keys added since. They get the values under which it flew."""

from copy import deepcopy
from typing import Any

from scenes.loading.defaults import suited_defaults
from scenes.loading.writing import document_of
from scenes.schema.scene import Scene

AS_FIRST_RELEASED: dict[tuple[str, ...], Any] = {
    ("spacecraft", "torquers", "probe_error"): 0.0,
    ("spacecraft", "on_board", "friction_error"): 0.0,
    ("spacecraft", "on_board", "models_drag"): False,
    ("spacecraft", "on_board", "ballistic_error"): 0.0,
    ("spacecraft", "on_board", "uplink_error_m"): 0.0,
    ("spacecraft", "on_board", "uplinks_at_contacts"): False,
    ("spacecraft", "on_board", "models_albedo"): False,
    ("spacecraft", "on_board", "albedo_error"): 0.0,
    ("flight", "mekf", "learns_lever"): False,
    ("flight", "lag_compensation"): False,
    ("flight", "feedback", "rough_slew_deg_s"): 0.0,
    ("flight", "cruise"): "nadir",
    ("flight", "mekf", "surprise_s"): 0.0,
    ("flight", "dumping", "cancels_learnt_dipole"): False,
    ("flight", "few_wheels", "enabled"): False,
}
# Keys whose default is how that release flew.
_MOUNTED = ("gyro", "magnetometer", "sun_sensor", "star_tracker", "gnss")
HARMLESS: list[tuple[str, ...]] = [
    *(("environment", key) for key in ("atmosphere", "f107", "ap")),
    *(("spacecraft", key) for key in ("inertia_from_shape", "panels", "magnet_a_m2", "rods")),
    *(("spacecraft", "wheels", key) for key in ("static_imbalance_kg_m", "dynamic_imbalance_kg_m2", "arm_m", "each")),
    *(("spacecraft", unit, "misalignment_deg") for unit in (*_MOUNTED, "wheels", "torquers", "camera")),
    *(("spacecraft", unit, "mounting_deg") for unit in (*_MOUNTED, "torquers")),
    *(("spacecraft", unit, "scale_error") for unit in _MOUNTED),
    ("spacecraft", "camera", "boresight"),
    ("flight", "rolls_for_stars"),
    ("flight", "seeker"),
    *(("spacecraft", key) for key in ("imager", "radio", "computer")),
    ("link",),
    ("procedures",),
]


def _table_of(document: Any, key: tuple[str, ...]) -> dict[str, Any]:
    """Of a damaged document, a table that belongs to nothing: validation names the damage."""
    for name in key[:-1]:
        document = document.setdefault(name, {}) if isinstance(document, dict) else None
    return document if isinstance(document, dict) else {}


def migrated(document: Any) -> Any:
    document = deepcopy(document)
    for key, value in AS_FIRST_RELEASED.items():
        _table_of(document, key).setdefault(key[-1], value)
    return document


def as_first_released(document: dict[str, Any]) -> list[dict[str, Any]]:
    """How that release may have written a scene out: with no added key, and with no default suited to the hardware.

    A scene that makes use of an added key cannot be one that it flew.
    """
    stripped, suited, usual = deepcopy(document), suited_defaults(Scene.model_validate(document)), document_of(Scene())
    for key, released in AS_FIRST_RELEASED.items():
        if _table_of(stripped, key).pop(key[-1]) not in (released, suited.get(key, _table_of(usual, key)[key[-1]])):
            return []
    if any(_table_of(stripped, key).pop(key[-1]) != _table_of(usual, key)[key[-1]] for key in HARMLESS):
        return []
    del stripped["flight"]["few_wheels"]
    unsuited = deepcopy(stripped)
    for key, value in suited.items():
        if "few_wheels" not in key and _table_of(unsuited, key).get(key[-1]) == value:
            _table_of(unsuited, key)[key[-1]] = _table_of(usual, key)[key[-1]]
    return [stripped, unsuited]
