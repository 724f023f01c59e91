"""A gauge for each wheel, with its status and a button to fail it."""

from functools import partial

from physics.flight.fdir.limits import FULL_WHEEL
from physics.flight.fdir.status import Status
from physics.spacecraft.wheels import WheelFault
from scenes.dictionary.parameters import PARAMETERS
from scenes.languages import phrase, tr
from scenes.snapshot import Snapshot
from viewer import palette
from viewer.common.words import ACTUATIONS
from viewer.panels.base import STATUS_LOOKS, Cockpit, Panel
from viewer.panels.units import unit_button
from viewer.widgets import Gauge, button, column, label, row
from viewer.widgets.painter import text_width

EXPLAINS = "The wheel's speed, between its two limits, and its health as the flight software judges it."
TOGGLES = "Seize this wheel, or mend it."


class WheelsPanel(Panel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        numbers = range(1, len(self.scene.spacecraft.wheels.axes) + 1)
        self._tops_rpm = [each.max_rpm for each in self.scene.spacecraft.wheels.units]
        self._actuation = label("", "muted", explains="The software takes the best way that the units in use allow.")
        self._gauges = [Gauge(str(number), EXPLAINS, 14, 122) for number in numbers]
        self._fail = [
            button(tr("Fail"), partial(self.live.toggle_fault, f"wheel{number}"), TOGGLES, small=True)
            for number in numbers
        ]
        layout = column(
            label((tr("Wheels, in turns a minute") if numbers else tr("No wheels")).upper(), "heading"), margin=4
        )
        for number, gauge, fail in zip(numbers, self._gauges, self._fail, strict=True):
            fail.setFixedWidth(14 + round(max(text_width(each, 11) for each in (tr("Fail"), tr("Mend")))))
            layout.addLayout(row(gauge, fail, unit_button(cockpit, f"wheel{number}")))
        layout.addWidget(self._actuation)
        self.setLayout(layout)
        for fail in self._fail:
            fail.setVisible(self.scene.drill is None)

    def refresh(self, now: Snapshot) -> None:
        sample, actuation = now.sample, PARAMETERS["actuation"].state_in(now.sample)
        self._actuation.setText(f"Pointing with {ACTUATIONS[actuation]}.")
        self._actuation.setVisible(actuation != "wheels")
        for index, (gauge, fail) in enumerate(zip(self._gauges, self._fail, strict=True)):
            rpm, most_rpm = sample.wheel_rpm[index], self._tops_rpm[index]
            words, colour = STATUS_LOOKS[Status(int(sample.wheel_status[index]))]
            if colour == palette.GOOD:
                is_full = abs(rpm) > FULL_WHEEL * most_rpm
                words, colour = (phrase("△ near full"), palette.CAUTION) if is_full else (words, palette.SKY)
            gauge.set(f"{round(rpm)}  {tr(words)}", colour, 0.5 + rpm / most_rpm / 2, start=0.5, mark=0.5)
            fail.setText(tr("Fail") if now.state.body.wheels[index].fault == WheelFault.NONE else tr("Mend"))
