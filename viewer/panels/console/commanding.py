"""Making commands, the stack of those that are ready, the on-board queue, and what came of each that was sent."""

from functools import partial

from physics.commands import Command
from physics.commands.data_handling import ListSchedule, Schedule, Unschedule
from physics.geometry.time import utc_texts
from scenes.common.errors import BadInput
from scenes.snapshot import Operations
from viewer.common.operating import HISTORY_SHOWN, STATE_COLOURS, command_text, history_line
from viewer.common.words import clock
from viewer.panels.base import Cockpit
from viewer.panels.console.base import ConsolePanel, Trigger
from viewer.panels.console.form import CommandForm
from viewer.widgets import button, column, label, row
from viewer.widgets.tables import LiveTable


class CommandsPanel(ConsolePanel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        self.form, self._problem = (
            CommandForm(self.live.units, self.live.publish_again),
            label(role="muted", wraps=True),
        )
        self.add = button("Add to the stack", self._add, "It waits on the ground until you send it.")
        self.now, self.next = (
            Trigger(cockpit, "Send", self._send),
            Trigger(cockpit, "Send the next", self.live.send_next),
        )
        self.stack, self.queue = LiveTable(["Ready to send"]), LiveTable(["Entry", "At", "Command"])
        self.history = LiveTable(["Sent", "State", "Command"])
        self._remove = button("Remove", self._take_off, "Take the chosen command off the stack.", small=True)
        self.delete = button("Delete", self._delete, "Send an order to delete the chosen command.", small=True)
        self._list = button("List", partial(cockpit.send, ListSchedule()), "Ask what the queue holds.", small=True)
        self._entries: list[int] = []
        self.form.at.returnPressed.connect(self.leave_text)
        for each in (self.stack, self.queue):
            each.itemSelectionChanged.connect(self.live.publish_again)
        if header := self.stack.horizontalHeader():
            header.hide()
        layout = column(
            self.form,
            self._problem,
            row(self.add, None, self.now),
            row(label("STACK, ON THE GROUND", "heading"), None, self._remove, self.next),
            self.stack,
            row(label("QUEUE, ON BOARD", "heading"), None, self._list, self.delete),
            self.queue,
            label("HISTORY", "heading"),
            self.history,
            margin=4,
        )
        for table, share in ((self.stack, 1), (self.queue, 1), (self.history, 3)):
            layout.setStretchFactor(table, share)
        self.setLayout(layout)

    def _made(self) -> Command | None:
        try:
            command, problem = self.form.command(), ""
        except BadInput as error:
            command, problem = None, f"▲ {error}"
        if isinstance(command, Schedule):
            in_s, utc = (
                command.execute_at_s - self.live.latest.t_s,
                utc_texts(self.scene.time.start_utc, command.execute_at_s)[0],
            )
            problem = f"That is in {clock(in_s)}, at {utc[11:19]} UTC." if in_s > 0 else "▲ That time has passed."
            command = command if in_s > 0 else None
        self._problem.setText(problem)
        return command

    def _send(self) -> None:
        if command := self._made():
            self.cockpit.send(command)
            self.form.at.clear()

    def _add(self) -> None:
        if command := self._made():
            self.live.stack.append(command)
            self.form.at.clear()
            self.live.publish_again()

    def _take_off(self) -> None:
        if (place := self.stack.chosen) is not None:
            del self.live.stack[place : place + 1]
            self.live.publish_again()

    def _delete(self) -> None:
        if (place := self.queue.chosen) is not None:
            self.cockpit.send(Unschedule(entry=self._entries[place]))
            self.queue.clearSelection()

    def show_ground(self, operations: Operations, t_s: float) -> None:
        ground, stack, made = operations.ground, list(self.live.stack), self._made()
        queue, sent = ground.history.queue, ground.history.commands[-HISTORY_SHOWN:][::-1]
        self.add.setEnabled(made is not None)
        self.now.offer(made, ground, t_s)
        self.next.offer(next(iter(stack), None), ground, t_s)
        self.stack.show_rows([[command_text(each.keys)] for each in stack])
        if self._entries != (entries := [each.entry for each in queue]):  # or Delete might hit a neighbour
            self._entries = entries
            self.queue.clearSelection()
        self.queue.show_rows([(str(each.entry), clock(each.execute_at_s), command_text(each.order)) for each in queue])
        self.history.show_rows([history_line(each) for each in sent], [STATE_COLOURS[each.state] for each in sent])
        self._remove.setEnabled(self.stack.chosen is not None)
        self.delete.setEnabled(bool(ground.stations) and self.queue.chosen is not None)
        self._list.setEnabled(bool(ground.stations))
