"""Where the flight software looks for the ash, and what its seeker reports. The seeker itself runs between ticks."""

from enum import IntEnum

from physics.environment.ash import CloudTrack
from physics.flight.fdir.status import Status
from physics.kernel import Record


class Targets(Record):
    """With no seeker, the three tracks are the same."""

    forecast: CloudTrack  # as the ground last sent it
    expected: CloudTrack  # where the cloud is believed to be
    aim: CloudTrack  # where the camera is sent, which in a search is elsewhere
    uplinks: int

    def take_forecast(self, track: CloudTrack) -> None:
        self.forecast = self.expected = self.aim = track
        self.uplinks += 1


class SeekerMode(IntEnum):
    WAITING = 0  # for a pass
    SEARCHING = 1
    TRACKING = 2
    SURVEYING = 3  # the far end of a cloud that is larger than a picture
    COASTING = 4  # the cloud is hidden, so the aim follows its last known motion
    NO_ASH = 5


class SeekerReport(Record):
    mode: SeekerMode
    status: Status  # of the imager
    frames: int
    height_sigma_m: float
    mass_kg: float
    drift_east_m_s: float
    drift_north_m_s: float
