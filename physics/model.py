"""A constant model and one state. Everything that changes is in the state, so a checkpoint is a copy."""

from enum import IntEnum
from typing import Annotated

from physics.bus import MAX_SENSORS, MAX_WHEELS, Demands, Measurements
from physics.environment.ash import CloudTrack
from physics.environment.atmosphere import Atmosphere
from physics.environment.ephemeris import Ephemeris
from physics.environment.orbit import Forces, Leg, OrbitState
from physics.environment.thermosphere import Thermosphere
from physics.events import EventLog
from physics.flight.computer import Settings, Software
from physics.indicators import Indicators, Requirements
from physics.kernel import Array, Record
from physics.service import Service
from physics.spacecraft.body import Body, MassProperties
from physics.spacecraft.camera import Camera, CameraDesign
from physics.spacecraft.disturbances import Disturbances, Effects, Surface
from physics.spacecraft.power import Power, PowerSystem
from physics.spacecraft.pushes import Pushes
from physics.spacecraft.radio import Network, Radio
from physics.spacecraft.sensors.perfect import Observer, ObserverDesign
from physics.spacecraft.sensors.suite import Sensors, SensorSuite
from physics.spacecraft.sensors.tachometers import Tachometers, TachometerSet
from physics.spacecraft.structure import Structure
from physics.spacecraft.torquers import Torquers, TorquerSet
from physics.spacecraft.tracking import Tracking, TrackingDesign
from physics.spacecraft.wheels import WheelSet


class Halt(IntEnum):
    NONE = 0
    SPIN_TOO_FAST = 1
    RE_ENTRY = 2
    CONTROLLER_FAILED = 3


class Model(Record):
    """All that stays the same through a flight: the true spacecraft, its world, and its software's settings.

    Units are SI. Each field is a record, declared beside the code that uses it. `Model()` is all zeros.
    """

    software: Settings
    step_s: float
    forces: Forces
    atmosphere: Atmosphere
    effects: Effects
    cloud: CloudTrack  # as it is forecast at the start
    mass: MassProperties  # with every panel open
    surface: Surface
    wheels: WheelSet
    torquers: TorquerSet
    sensors: SensorSuite
    tachometers: TachometerSet
    observer: ObserverDesign
    power: PowerSystem
    camera: CameraDesign
    network: Network
    tracking: TrackingDesign
    requirements: Requirements
    thermosphere: Thermosphere

    @property
    def flight(self) -> Settings:
        """Another name for `software`, which released programs use."""
        return self.software


class LatchUps(Record):
    """Which faults a reset of the unit cures."""

    wheels: Annotated[Array[bool], MAX_WHEELS]
    sensors: Annotated[Array[bool], MAX_SENSORS]
    imager: bool
    radio: bool  # this and the next need a reset of the computer, which switches the whole bus off and on
    power: bool


class State(Record):
    """All that changes in a flight, random streams included, so that `copy` makes a checkpoint.

    `software` is the flight computer's memory; `measured` and `demands` are the bus between it and the hardware. The
    rest is the truth. Units are SI. `State()` is all zeros.
    """

    software: Software
    tick: int
    halt: Halt
    ephemeris: Ephemeris
    leg: Leg
    here: OrbitState
    body: Body
    disturbances: Disturbances
    pushes: Pushes
    torquers: Torquers
    sensors: Sensors
    tachometers: Tachometers
    observer: Observer
    latch_ups: LatchUps
    power: Power
    camera: Camera
    radio: Radio
    tracking: Tracking
    measured: Measurements
    demands: Demands
    indicators: Indicators
    service: Service
    log: EventLog
    structure: Structure
    ash: CloudTrack  # the true centre of the airborne mass, for the next few minutes

    @property
    def almanac(self) -> Ephemeris:
        """Another name for `ephemeris`, which released programs use."""
        return self.ephemeris

    @property
    def felt(self) -> Disturbances:
        """Likewise for `disturbances`."""
        return self.disturbances
