"""The link budget of a scene."""

from physics.geometry.quaternions import rotate
from physics.geometry.vectors import AXES, as_vector, unit
from physics.spacecraft.comms import LinkBudget
from scenes.schema.scene import Scene


def link_budget(scene: Scene) -> LinkBudget:
    radio, camera = scene.spacecraft.radio, scene.spacecraft.camera
    usual_axis = camera.boresight_body if radio.antenna == "patch" else rotate(camera.mounting, AXES[1])
    return LinkBudget(
        antenna=radio.antenna,
        axis_body=unit(as_vector(radio.antenna_axis)) if radio.antenna_axis else usual_axis,
        frequency_hz=1e6 * radio.frequency_mhz,
        transmit_w=radio.transmit_w,
        downlink_bps=radio.downlink_bps,
        uplink_bps=radio.uplink_bps,
        station_eirp_dbw=scene.link.station_eirp_dbw,
        station_merit_db_k=scene.link.station_merit_db_k,
    )
