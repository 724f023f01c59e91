"""The link budget: from range, attitude and the antenna's pattern to the chance that a frame gets through.

The budget is that of Wertz and Larson (1999), section 13.3, and the modulation is uncoded BPSK.
"""

import math
from dataclasses import dataclass

from physics.constants import LIGHT_M_S
from physics.geometry.vectors import Vec3, dot, norm
from physics.spacecraft.radio import RadioFault

BOLTZMANN_DBW_K_HZ = -228.6
NEEDED_DB = 9.6  # the energy of a bit over the noise density at which one bit in 100,000 is wrong
OTHER_LOSSES_DB = 5.0  # 3 between a linear and a circular antenna, and the rest in the air and the cables
NULL_DBI = -18.0  # the body scatters, so no direction is wholly silent
DIPOLE_GAIN = 1.641  # of a half-wave dipole
PATCH_GAIN = 6.0  # of a pattern that falls as the cosine squared over one hemisphere
RECEIVER_NOISE_DBK = 37.0  # some 5,000 K, since the band is crowded as seen from orbit
BAD_ANTENNA_DB = 14.0  # so that only the middle of a high pass is heard
ANTENNAS = ("dipole", "patch", "isotropic")


def decibels(ratio: float) -> float:
    return 10 * math.log10(ratio)


def antenna_gain_dbi(antenna: str, cosine: float) -> float:
    """The cosine is of the angle from a dipole's wire, or from a patch's normal."""
    if antenna == "isotropic":
        return 0.0
    if antenna == "patch":
        gain = PATCH_GAIN * max(0.0, cosine) ** 2
    else:
        gain = DIPOLE_GAIN * math.cos(math.pi / 2 * cosine) ** 2 / max(1e-12, 1 - cosine**2)
    return decibels(max(gain, 10 ** (NULL_DBI / 10)))


def path_loss_db(range_m: float, frequency_hz: float) -> float:
    return 2 * decibels(4 * math.pi * range_m * frequency_hz / LIGHT_M_S)


def frame_chance(margin_db: float, bits: int) -> float:
    """That no bit of it is wrong."""
    bit_error_rate = math.erfc(math.sqrt(10 ** ((margin_db + NEEDED_DB) / 10))) / 2
    return (1 - bit_error_rate) ** bits


@dataclass(frozen=True)
class LinkBudget:
    antenna: str
    axis_body: Vec3
    frequency_hz: float
    transmit_w: float
    downlink_bps: float
    uplink_bps: float
    station_eirp_dbw: float
    station_merit_db_k: float  # its gain over its noise temperature

    def margins_db(self, to_station_body_m: Vec3, fault: RadioFault = RadioFault.NONE) -> tuple[float, float]:
        """Up and down."""
        range_m = norm(to_station_body_m)
        gain_dbi = antenna_gain_dbi(self.antenna, dot(to_station_body_m, self.axis_body) / range_m)
        gain_dbi -= BAD_ANTENNA_DB * (fault == RadioFault.ANTENNA)
        both_db = gain_dbi - path_loss_db(range_m, self.frequency_hz) - OTHER_LOSSES_DB - BOLTZMANN_DBW_K_HZ - NEEDED_DB
        up_db = both_db + self.station_eirp_dbw - RECEIVER_NOISE_DBK - decibels(self.uplink_bps)
        down_db = both_db + decibels(self.transmit_w) + self.station_merit_db_k - decibels(self.downlink_bps)
        return -math.inf if fault == RadioFault.RECEIVER else up_db, (
            -math.inf if fault == RadioFault.TRANSMITTER else down_db
        )
