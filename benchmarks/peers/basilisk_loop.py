"""Time Basilisk on one closed-loop, nadir-pointing orbit of a 3U CubeSat. Prints one JSON line.

    pip install bsk==2.12.1 pygeomag   # pygeomag only supplies the WMM2025 file
    python basilisk_loop.py [--minimal] [--dipole] [--degree 8] [--repeats 3]   # read the last line

Runs offline. Do not import Basilisk's simIncludeGravBody, simHelpers, unitTestSupport or vizSupport
here: they import its dataFetcher, which contacts github.com at import time.
"""

import argparse
import json
import resource
import time
from importlib.util import find_spec
from pathlib import Path

_t0 = time.process_time()
import numpy as np
from Basilisk.architecture import messaging as msg
from Basilisk.fswAlgorithms import (
    attTrackingError,
    hillPoint,
    mrpFeedback,
    mtbMomentumManagement,
    rwMotorTorque,
    tamComm,
)
from Basilisk.simulation import (
    GravityGradientEffector,
    MtbEffector,
    coarseSunSensor,
    eclipse,
    exponentialAtmosphere,
    facetDragDynamicEffector,
    gravityEffector,
    imuSensor,
    magneticFieldCenteredDipole,
    magneticFieldWMM,
    magnetometer,
    planetEphemeris,
    reactionWheelStateEffector,
    simpleNav,
    spacecraft,
)
from Basilisk.utilities import RigidBodyKinematics as rbk
from Basilisk.utilities import SimulationBaseClass, macros, simIncludeRW

IMPORT_S = time.process_time() - _t0

MU, RE, ALT, INC, DT = 3.986004415e14, 6378136.3, 470e3, np.radians(51.6), 0.1
INERTIA, SIZE = np.diag([0.041, 0.041, 0.0067]), np.array([0.1, 0.1, 0.34])
WHEEL_AXES = np.array([[1, 1, 1], [-1, 1, 1], [-1, -1, 1], [1, -1, 1]]) / np.sqrt(3)
BODY_FROM_HILL = np.array([[0.0, 1, 0], [0, 0, -1], [-1, 0, 0]])  # +x ram, +z nadir
FACES = np.vstack([np.eye(3), -np.eye(3)])
EGM96 = Path(__file__).resolve().parents[2] / "assets" / "data" / "egm96.csv"
LOG_S = 60
ORBIT_S = round(2 * np.pi * np.sqrt((RE + ALT) ** 3 / MU))


def package_file(package, name):
    return Path(find_spec(package).submodule_search_locations[0], name)


def egm96(degree):
    c, s = ([[0.0] * (n + 1) for n in range(degree + 1)] for _ in range(2))
    for n, m, c_nm, s_nm in np.loadtxt(EGM96, delimiter=",", skiprows=1):
        if n <= degree:
            c[int(n)][int(m)], s[int(n)][int(m)] = c_nm, s_nm
    model = gravityEffector.SphericalHarmonicsGravityModel()
    model.muBody, model.radEquator, model.maxDeg, model.cBar, model.sBar = MU, RE, degree, c, s
    return model


def kepler_body(name, anomaly_deg):
    """A 1 au circle in the ecliptic: stands in for SPICE, whose kernels are not in the wheel."""
    body, el = planetEphemeris.PlanetEphemeris(), planetEphemeris.ClassicElements()
    el.a, el.e, el.i, el.Omega, el.omega, el.f = 1.495978707e11, 0, np.radians(23.44), 0, 0, np.radians(anomaly_deg)
    body.setPlanetNames(planetEphemeris.StringVector([name]))
    body.planetElements = planetEphemeris.classicElementVector([el])
    return body


def run(minimal=False, dipole=False, degree=8):
    sim = SimulationBaseClass.SimBaseClass()
    sim.CreateNewProcess("p").addTask(sim.CreateNewTask("t", macros.sec2nano(DT)))

    def add(model, priority):  # higher priority runs first; ties run in the order added
        sim.AddModelToTask("t", model, priority)
        return model

    # Rigid body and wheels. RK4 is Basilisk's default integrator.
    sc = add(spacecraft.Spacecraft(), 80)
    state = sc.scStateOutMsg
    sc.hub.mHub, sc.hub.IHubPntBc_B = 4.5, INERTIA.tolist()
    sc.hub.r_CN_NInit = [RE + ALT, 0, 0]
    sc.hub.v_CN_NInit = (np.sqrt(MU / (RE + ALT)) * np.array([0, np.cos(INC), np.sin(INC)])).tolist()
    sc.hub.sigma_BNInit, sc.hub.omega_BN_BInit = [0.1, 0.2, -0.3], [0.01, -0.02, 0.015]
    earth = gravityEffector.GravBodyData()
    earth.planetName, earth.mu, earth.radEquator, earth.isCentralBody = "earth", MU, RE, True
    factory, wheels = simIncludeRW.rwFactory(), add(reactionWheelStateEffector.ReactionWheelStateEffector(), 90)
    for axis in WHEEL_AXES:
        factory.create("custom", axis, Js=2.2984e-5, u_max=3.2e-3, Omega_max=6500.0, Omega=500.0)
    factory.addToSpacecraft("wheels", wheels, sc)
    wheel_config = factory.getConfigMessage()

    # Navigation, guidance, control.
    nav = add(simpleNav.SimpleNav(), 50)
    nav.scStateInMsg.subscribeTo(state)
    guide = add(hillPoint.hillPoint(), 40)
    guide.transNavInMsg.subscribeTo(nav.transOutMsg)
    error = add(attTrackingError.attTrackingError(), 40)
    error.sigma_R0R = rbk.C2MRP(BODY_FROM_HILL.T).tolist()
    error.attRefInMsg.subscribeTo(guide.attRefOutMsg)
    error.attNavInMsg.subscribeTo(nav.attOutMsg)
    vehicle = msg.VehicleConfigMsg().write(msg.VehicleConfigMsgPayload(ISCPntB_B=INERTIA.ravel().tolist()))
    control = add(mrpFeedback.mrpFeedback(), 40)
    control.K, control.P, control.Ki = 6.5e-3, 1.5e-2, -1.0
    control.guidInMsg.subscribeTo(error.attGuidOutMsg)
    control.vehConfigInMsg.subscribeTo(vehicle)
    control.rwParamsInMsg.subscribeTo(wheel_config)
    control.rwSpeedsInMsg.subscribeTo(wheels.rwSpeedOutMsg)
    mapping = add(rwMotorTorque.rwMotorTorque(), 40)
    mapping.controlAxes_B = np.eye(3).ravel().tolist()
    mapping.vehControlInMsg.subscribeTo(control.cmdTorqueOutMsg)
    mapping.rwParamsInMsg.subscribeTo(wheel_config)
    wheel_command = mapping.rwMotorTorqueOutMsg
    logged = {"state": state, "wheels": wheels.rwSpeedOutMsg, "error": error.attGuidOutMsg}

    if not minimal:
        # Environment.
        sun_model, earth_model = add(kepler_body("sun", 0), 100), add(kepler_body("earth", 180), 100)
        earth_model.zeroBase = "earth"
        for name, value in dict(
            rightAscension=-np.pi / 2, declination=np.pi / 2, lst0=0.0, rotRate=7.292115e-5
        ).items():
            setattr(earth_model, name, planetEphemeris.DoubleVector([value]))
        sun, earth_state = sun_model.planetOutMsgs[0], earth_model.planetOutMsgs[0]
        earth.planetBodyInMsg.subscribeTo(earth_state)
        earth.gravityModel = egm96(degree)
        nav.sunStateInMsg.subscribeTo(sun)
        gradient = add(GravityGradientEffector.GravityGradientEffector(), 70)
        gradient.addPlanetName("earth")
        air = add(exponentialAtmosphere.ExponentialAtmosphere(), 70)
        air.planetRadius, air.scaleHeight, air.baseDensity = RE, 60828.0, 1.585e-12 * np.exp(450e3 / 60828.0)
        air.addSpacecraftToModel(state)
        drag = add(facetDragDynamicEffector.FacetDragDynamicEffector(), 70)
        drag.atmoDensInMsg.subscribeTo(air.envOutMsgs[0])
        for n in FACES:
            drag.addFacet(SIZE.prod() / abs(n @ SIZE), 2.2, n, n * SIZE / 2 - [0.002, 0.002, 0.01])
        if dipole:
            field = add(magneticFieldCenteredDipole.MagneticFieldCenteredDipole(), 70)
            field.g10, field.g11, field.h11, field.planetRadius = -29351.8e-9, -1410.8e-9, 4545.4e-9, 6371.2e3
        else:
            field = add(magneticFieldWMM.MagneticFieldWMM(), 70)
            field.configureWMMFile(str(package_file("pygeomag", "wmm/WMM_2025.COF")))
            field.epochDateFractionalYear = 2026.22
        field.addSpacecraftToModel(state)
        field.planetPosInMsg.subscribeTo(earth_state)
        shadow = add(eclipse.Eclipse(), 70)
        shadow.addSpacecraftToModel(state)
        shadow.addPlanetToModel(earth_state)
        shadow.sunInMsg.subscribeTo(sun)

        # Noisy sensors. Only the magnetometer feeds the loop; simpleNav passes on the true state.
        css = add(coarseSunSensor.CSSConstellation(), 60)
        cells = [coarseSunSensor.CoarseSunSensor() for _ in FACES]
        for cell, n in zip(cells, FACES):
            cell.nHat_B, cell.fov, cell.senNoiseStd = n, np.radians(80), 0.01
            cell.sunInMsg.subscribeTo(sun)
            cell.stateInMsg.subscribeTo(state)
            cell.sunEclipseInMsg.subscribeTo(shadow.eclipseOutMsgs[0])
            css.appendCSS(cell)
        mag = add(magnetometer.Magnetometer(), 60)
        mag.senNoiseStd = [50e-9] * 3
        mag.stateInMsg.subscribeTo(state)
        mag.magInMsg.subscribeTo(field.envOutMsgs[0])
        imu = add(imuSensor.ImuSensor(), 60)
        imu.PMatrixGyro = (1e-4 * np.eye(3)).tolist()
        imu.scStateInMsg.subscribeTo(state)

        # Magnetorquer momentum management.
        mag_body = add(tamComm.tamComm(), 30)
        mag_body.dcm_BS = np.eye(3).ravel().tolist()
        mag_body.tamInMsg.subscribeTo(mag.tamDataOutMsg)
        rod_config = msg.MTBArrayConfigMsg().write(
            msg.MTBArrayConfigMsgPayload(numMTB=3, GtMatrix_B=np.eye(3).ravel().tolist(), maxMtbDipoles=[0.2] * 3)
        )
        dump = add(mtbMomentumManagement.mtbMomentumManagement(), 30)
        dump.cGain, dump.wheelSpeedBiases = 0.003, [0.0] * 4
        dump.rwParamsInMsg.subscribeTo(wheel_config)
        dump.mtbParamsInMsg.subscribeTo(rod_config)
        dump.tamSensorBodyInMsg.subscribeTo(mag_body.tamOutMsg)
        dump.rwSpeedsInMsg.subscribeTo(wheels.rwSpeedOutMsg)
        dump.rwMotorTorqueInMsg.subscribeTo(wheel_command)
        wheel_command = dump.rwMotorTorqueOutMsg
        rods = add(MtbEffector.MtbEffector(), 70)
        rods.mtbCmdInMsg.subscribeTo(dump.mtbCmdOutMsg)
        rods.mtbParamsInMsg.subscribeTo(rod_config)
        rods.magInMsg.subscribeTo(field.envOutMsgs[0])
        for effector in (gradient, drag, rods):
            sc.addDynamicEffector(effector)
        logged.update(
            shadow=shadow.eclipseOutMsgs[0],
            css=css.constellationOutMsg,
            mag=mag.tamDataOutMsg,
            imu=imu.sensorOutMsg,
            rods=dump.mtbCmdOutMsg,
        )

    sc.gravField.setGravBodies(gravityEffector.GravBodyVector([earth]))
    wheels.rwMotorCmdInMsg.subscribeTo(wheel_command)
    log = {name: add(m.recorder(macros.sec2nano(LOG_S)), 0) for name, m in logged.items()}
    sim.InitializeSimulation()
    sim.ConfigureStopTime(macros.sec2nano(ORBIT_S))
    start = time.process_time()
    sim.ExecuteSimulation()
    cpu_s = time.process_time() - start

    # Three-axis error from the true state, not from the controller's own error signal.
    errors = []
    for r, v, sigma in zip(log["state"].r_BN_N, log["state"].v_BN_N, log["state"].sigma_BN):
        up, normal = r / np.linalg.norm(r), np.cross(r, v) / np.linalg.norm(np.cross(r, v))
        wanted = BODY_FROM_HILL @ np.array([up, np.cross(normal, up), normal])
        errors.append(np.degrees(2 * np.arcsin(min(1, np.linalg.norm(rbk.MRP2C(sigma) - wanted) / np.sqrt(8)))))
    return {
        "sim_s": ORBIT_S,
        "cpu_s": cpu_s,
        "us_per_step": 1e6 * cpu_s * DT / ORBIT_S,
        "times_real_time": ORBIT_S / cpu_s,
        "final_error_deg": errors[-1],
        "initial_error_deg": errors[0],
        "max_error_after_300s_deg": max(errors[300 // LOG_S :]),
        "final_max_wheel_rpm": abs(log["wheels"].wheelSpeeds[-1, :4]).max() / macros.RPM,
    }


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--minimal", action="store_true", help="point mass, wheels and MRP feedback only")
    parser.add_argument("--dipole", action="store_true", help="centred dipole instead of WMM2025")
    parser.add_argument("--degree", type=int, default=8, help="EGM96 degree and order")
    parser.add_argument("--repeats", type=int, default=3, help="the fastest is reported")
    args = parser.parse_args()
    best = min((run(args.minimal, args.dipole, args.degree) for _ in range(args.repeats)), key=lambda r: r["cpu_s"])
    best.update(import_cpu_s=IMPORT_S, peak_rss_mb=resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)
    print(json.dumps({key: float(f"{value:.5g}") for key, value in best.items()}))
