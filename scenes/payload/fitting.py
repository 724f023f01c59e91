"""The extensions that a scene's ash calls for. A flight with no seeker does not even load its code."""

from typing import TYPE_CHECKING

from scenes.payload.truth import TrueAsh
from scenes.runtime.extension import Extension
from scenes.runtime.flight import Flight
from scenes.schema.scene import Scene

if TYPE_CHECKING:
    from scenes.payload.payload import Payload


def ash_extensions(scene: Scene) -> list[Extension]:
    if not scene.flight.seeker:
        return [TrueAsh(scene)] if scene.has_true_plume else []
    from scenes.payload.payload import Payload

    return [TrueAsh(scene), Payload(scene)]


def payload_of(flight: Flight) -> "Payload | None":
    if not flight.scene.flight.seeker:
        return None
    from scenes.payload.payload import Payload

    return flight.extension(Payload)
