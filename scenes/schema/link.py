"""The `[link]` table, and the spacecraft's radio and computer. `docs/operations.md` explains them."""

from typing import Annotated

from pydantic import Field

from physics.commands.data_handling import Priority
from physics.commands.notes import Name
from physics.flight.data_handling.recorder import PARTITIONS
from physics.keys import Direction, Fraction, Table, one_of
from physics.spacecraft.comms import ANTENNAS
from scenes.common import limits
from scenes.schema.conditions import SeenCondition

Decibels = Annotated[float, Field(ge=-100, le=150)]
DataRate = Annotated[float, Field(ge=100, le=1e9)]


class RadioKeys(Table):
    """It matters only with a limited link. What it draws is `power.radio_w`."""

    antenna: Annotated[str, one_of(*ANTENNAS)] = "dipole"
    antenna_axis: Direction | None = None
    """A dipole's wire or a patch's normal, in body axes. Left unset, a wire lies across the track at nadir, and a
    patch faces with the camera."""
    frequency_mhz: Annotated[float, Field(ge=10, le=1e5)] = 437.0
    transmit_w: Annotated[float, Field(ge=1e-4, le=1e4)] = 1.0
    """Radiated."""
    downlink_bps: DataRate = 57_600.0
    uplink_bps: DataRate = 4800.0


class ComputerKeys(Table):
    stored_commands: Annotated[int, Field(ge=1, le=limits.STORED_COMMANDS)] = 64
    """The size of the time-tagged queue."""
    record_s: Annotated[float, Field(ge=1, le=3600)] = 10.0
    """Between the frames of telemetry that are recorded."""
    recorder_frames: Annotated[int, Field(ge=1, le=limits.RECORDER_FRAMES)] = 8640
    recorder_events: Annotated[int, Field(ge=1, le=limits.RECORDER_EVENTS)] = 1000


class GroundAlarm(Table):
    text: Name
    when: SeenCondition


class LinkKeys(Table):
    contact_limited: bool = False
    """Commands go up, and telemetry comes down, only in contact with a station."""
    playback: Priority = list(PARTITIONS)
    """What the recorder sends by itself in each contact, and in which order. Empty, it waits for `play_back`."""
    delay_s: Annotated[float, Field(ge=0, le=60)] = 0.2
    """Each way."""
    loss: Fraction = 0.01
    """The share of frames and commands that is lost to interference, however strong the signal."""
    station_eirp_dbw: Decibels = 30.0
    """A station's power times its antenna's gain."""
    station_merit_db_k: Decibels = -8.0
    """Its antenna's gain over its noise temperature, or G/T."""
    names_units: bool = True
    """False: what FDIR thinks of each unit is not sent down, so the operator gets only symptoms."""
    alarms: Annotated[list[GroundAlarm], Field(max_length=limits.GROUND_ALARMS)] = []
    """The ground raises each when its condition comes to hold."""
