"""A gauge for each wheel, with its health and a button to fail it."""

from functools import partial

from physics.constants import RPM
from physics.spacecraft.wheels import WheelFault
from scenes.snapshot import Snapshot
from viewer import palette
from viewer.controls.piloting import toggle_fault
from viewer.panels.base import STATUS_LOOKS, Cockpit, Panel
from viewer.panels.units import unit_button
from viewer.widgets import Gauge, button, column, label, row

EXPLAINS = "The wheel's speed, between its two limits, and its health as the flight software judges it."
TOGGLES = "Seize this wheel, or mend it."


class WheelsPanel(Panel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        numbers = range(1, len(self.scene.spacecraft.wheels.axes) + 1)
        self._gauges = [Gauge(str(number), EXPLAINS, 14, 122) for number in numbers]
        self._fail = [
            button("Fail", partial(toggle_fault, self.live, f"wheel{number}", cockpit.source), TOGGLES, small=True)
            for number in numbers
        ]
        layout = column(label("WHEELS, RPM" if numbers else "NO WHEELS", "heading"), margin=4)
        for number, gauge, fail in zip(numbers, self._gauges, self._fail, strict=True):
            fail.setFixedWidth(44)
            layout.addLayout(row(gauge, fail, unit_button(cockpit, f"wheel{number}")))
        self.setLayout(layout)
        for fail in self._fail:
            fail.setVisible(self.scene.drill is None)

    def refresh(self, now: Snapshot) -> None:
        state, truth = now.state, self.cockpit.shows_truth
        for index, (gauge, fail) in enumerate(zip(self._gauges, self._fail, strict=True)):
            rpm = now.sample.wheel_rpm[index] if truth else state.measured.wheel_rad_s[index] / RPM
            share = rpm / self.scene.spacecraft.wheels.max_rpm
            words, colour = STATUS_LOOKS[state.software.wheels.each[index].status]
            if colour == palette.GOOD:
                words, colour = ("△ near full", palette.CAUTION) if abs(share) > 0.85 else (words, palette.SKY)
            gauge.set(f"{round(rpm)}  {words}", colour, 0.5 + share / 2, start=0.5, mark=0.5)
            fail.setText("Fail" if state.body.wheels[index].fault == WheelFault.NONE else "Mend")
