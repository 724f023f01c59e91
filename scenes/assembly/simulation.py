"""Put the parts together."""

import math
from functools import partial

from assets import tables
from physics.constants import DEGREE, EARTH_GM, EARTH_RADIUS_M
from physics.environment.ash import CloudTrack
from physics.environment.ephemeris import FieldTable
from physics.environment.harmonics import Harmonics
from physics.environment.orbit import Forces
from physics.geometry.frames import place_at, vertical_at
from physics.indicators import Requirements
from physics.model import Model
from physics.simulation import Simulation
from physics.spacecraft.disturbances import Effects
from physics.spacecraft.radio import Network, Station
from scenes.assembly.air import standard_atmosphere, thermosphere_of
from scenes.assembly.cloud import Eruption
from scenes.assembly.controllers import basis_of, design_law
from scenes.assembly.hardware import fit_hardware
from scenes.assembly.plume import plume_of
from scenes.assembly.software import software_settings
from scenes.assembly.start import first_state
from scenes.assembly.timing import Timing
from scenes.dictionary.truth import INDICATOR_KEYS
from scenes.schema.scene import Scene
from scenes.schema.world import Environment

ON_BOARD_GRAVITY_DEGREE = 8  # what a small flight computer carries; GNSS corrects the rest


def field_table() -> FieldTable:
    return FieldTable(*tables.field_coefficients())


def _forces(environment: Environment, most_gravity_degree: int, most_field_degree: int) -> Forces:
    cosine, sine = tables.gravity_coefficients() * EARTH_GM / EARTH_RADIUS_M
    return Forces(
        gravity=Harmonics(radius_m=EARTH_RADIUS_M, cosine=cosine, sine=sine),
        gravity_degree=min(environment.gravity_degree, most_gravity_degree),
        field_degree=min(environment.field_degree, most_field_degree),
        sun="sun" in environment.forces,
        moon="moon" in environment.forces,
    )


def _network(scene: Scene) -> Network:
    network = Network(count=len(scene.stations), picture_downlink_s=scene.spacecraft.camera.downlink_s)
    network.is_limited = scene.link.contact_limited
    for index, each in enumerate(scene.stations):
        vertical = vertical_at(each.latitude_deg * DEGREE, each.longitude_deg * DEGREE)
        network.stations[index] = Station(
            fixed_m=place_at(vertical, 0.0), vertical=vertical, mask_sine=math.sin(each.mask_deg * DEGREE)
        )
    return network


def build_model(scene: Scene, cloud: CloudTrack) -> Model:
    environment, timing = scene.environment, Timing.of(scene)
    limits = [DEGREE * (getattr(scene.requirements, key) or math.inf) for key in INDICATOR_KEYS.values()]
    model = Model(
        software=software_settings(scene, timing),
        step_s=timing.step_s,
        forces=_forces(environment, environment.gravity_degree, environment.field_degree),
        atmosphere=standard_atmosphere(),
        thermosphere=thermosphere_of(environment, scene.time.start_utc),
        effects=Effects(
            drag_force="drag" in environment.forces,
            solar_force="solar_pressure" in environment.forces,
            gravity_gradient_torque="gravity_gradient" in environment.torques,
            drag_torque="drag" in environment.torques,
            solar_torque="solar_pressure" in environment.torques,
            magnetic_torque="magnetic" in environment.torques,
        ),
        cloud=cloud,
        network=_network(scene),
        requirements=Requirements(limits=limits, settle_s=scene.requirements.settle_s),
    )
    model.software.forces = _forces(environment, ON_BOARD_GRAVITY_DEGREE, scene.spacecraft.on_board.field_degree)
    model.software.has_seeker = scene.flight.seeker
    fit_hardware(model, scene, timing)
    return model


def build_simulation(scene: Scene, forecast: Eruption, row_s: float, law_address: int = 0) -> Simulation:
    model = build_model(scene, forecast.track)
    ash = plume_of(scene, forecast).track(0.0) if scene.has_true_plume else forecast.track
    design = partial(
        design_law, scene, basis_of(scene, model.software.vehicle, law_address), model.software.controllers
    )
    return Simulation(model, first_state(scene, model, ash), scene.time.start_utc, field_table(), design, row_s)
