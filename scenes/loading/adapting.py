"""The built-in scenes were written for four wheels and every sensor. Here they are fitted to anyone's spacecraft."""

from collections.abc import Callable
from contextlib import suppress
from itertools import cycle
from typing import Any

from scenes.common.explaining import Key
from scenes.loading.documents import Document
from scenes.schema.actuators import Wheels
from scenes.schema.needs import lacked_by
from scenes.schema.orders import Order
from scenes.schema.spacecraft import Spacecraft


def _can_take(craft: Spacecraft, entry: Document) -> bool:
    order = Order.model_validate({key: value for key, value in entry.items() if key not in ("at_s", "when", "delay_s")})
    try:
        order.order.check(len(craft.wheels.axes), craft.fitted_sensors)
    except ValueError:
        return False
    return True


def _speeds_rpm(craft: Spacecraft, speeds_rpm: list[float]) -> list[float]:
    tops_rpm = [each.max_rpm for each in craft.wheels.units]
    if len(tops_rpm) == len(speeds_rpm) and max(map(abs, speeds_rpm)) <= min(tops_rpm):
        return speeds_rpm
    return [rpm * top_rpm / Wheels().max_rpm for rpm, top_rpm in zip(cycle(speeds_rpm), tops_rpm)]


def _adapt_drill(document: Document, craft: Spacecraft) -> None:
    """Causes that the spacecraft cannot have are left out. Unless an event opens the panels, they start open."""
    drill = document["drill"]
    if diagnosis := drill.get("diagnosis"):
        causes = [each for each in diagnosis["causes"] if not lacked_by(craft, each.get("needs", []))]
        if len(causes) > 1:  # or the scene's validation names what is lacked
            document["drill"] = drill | {"diagnosis": diagnosis | {"causes": causes}}
    orders = (each.get("order", each) for each in document.get("events", []))
    if not any(each.get("command") == "deploy_panels" for each in orders):
        panels = [each | {"stowed": False} for each in document["spacecraft"].get("panels", [])]
        document["spacecraft"] = document["spacecraft"] | {"panels": panels}


def adapt(document: Document, is_built_in: Callable[[Key], bool]) -> None:
    """What users wrote themselves is left as it is, so that a mistake in it is refused."""
    keys = [("initial", "wheel_rpm"), ("drill", "faults"), ("drill", "answer")]
    keys = [key for key in keys if isinstance(table := document.get(key[0]), dict) and key[1] in table]
    keys = list(filter(is_built_in, keys))
    is_linked = isinstance(link := document.get("link"), dict) and link.get("contact_limited") is True
    is_our_drill = (
        is_linked and "drill" in document and all(is_built_in(("drill", key)) for key in ("objectives", "diagnosis"))
    )
    if not (keys or is_our_drill):
        return
    with suppress(ValueError, AttributeError, TypeError):  # the scene's own validation will name it
        craft = Spacecraft.model_validate(document["spacecraft"])
        if is_our_drill:
            _adapt_drill(document, craft)
        for table_name, name in keys:
            given = document[table_name][name]
            if name == "wheel_rpm":
                fitted: list[Any] = _speeds_rpm(craft, given)
            else:
                fitted = [each for each in given if _can_take(craft, each)] or given
            document[table_name] = document[table_name] | {name: fitted}
