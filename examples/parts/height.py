"""A new panel. Copy it to viewer/panels/, and add HeightPanel to TABBED in viewer/app/flight_page.py."""

from scenes.snapshot import Snapshot
from viewer import palette
from viewer.panels.base import Cockpit, Panel
from viewer.widgets import Gauge, column


class HeightPanel(Panel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        self.gauge = Gauge("Altitude", "Above the ellipsoid.")
        self.setLayout(column(self.gauge, None, margin=4))

    def refresh(self, now: Snapshot) -> None:
        altitude_km = now.sample.altitude_km
        self.gauge.set(f"{altitude_km:.0f} km", palette.SKY, altitude_km / 1000)
