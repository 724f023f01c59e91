"""Coming passes and contacts, and the gallery."""

from itertools import islice

from PyQt6.QtCore import QSize, Qt
from PyQt6.QtGui import QIcon, QPixmap
from PyQt6.QtWidgets import QDialog, QListWidget, QListWidgetItem

from scenes.common.events import Event
from scenes.ground.pass_predictor import Span
from scenes.languages import tr
from scenes.snapshot import Snapshot
from viewer.common.words import clock
from viewer.panels.base import Cockpit, Panel
from viewer.panels.timeline import name_of
from viewer.widgets import column, label, tip

COMING, KEPT, SEARCHED_EVENTS, THUMBNAIL_PX, LARGE_PX = 4, 24, 2000, 92, 600


def _grading(picture: Event) -> str:
    grade = f"Grade {picture['grade']} of 100, at {clock(picture['t_s'])}"
    if "off_axis_deg" not in picture:
        return f"{grade}."
    return (
        f"{grade}: {picture['off_axis_deg']:.2f}° off the cloud, "
        f"{picture['smear_px']:.1f} pixels of smear, the Sun "
        f"{picture['sun_elevation_deg']:.0f}° high, from {picture['range_km']:.0f} km."
    )


def _when(span: Span, t_s: float) -> str:
    return tr("now") if span.start_s <= t_s else tr("in {time}", time=clock(span.start_s - t_s))


class MissionPanel(Panel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        self._coming = label(
            explains="Passes over the cloud, and contacts with ground stations, with their highest elevation."
        )
        self._coming.setMinimumWidth(10)
        self._heading, self._gallery = label(role="heading"), QListWidget()
        self._gallery.setViewMode(QListWidget.ViewMode.IconMode)
        self._gallery.setMovement(QListWidget.Movement.Static)
        self._gallery.setIconSize(QSize(THUMBNAIL_PX, THUMBNAIL_PX))
        self._gallery.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._gallery.setMinimumHeight(THUMBNAIL_PX + 24)
        self._gallery.itemClicked.connect(self._enlarge)
        self._shown: list[Event] = []
        self.setLayout(
            column(label(tr("Coming up").upper(), "heading"), self._coming, self._heading, self._gallery, margin=4)
        )

    def refresh(self, now: Snapshot) -> None:
        coming = (
            each
            for each in self.live.predictor.spans
            if each.end_s > now.t_s and (each.is_good or each.kind == "contact")
        )
        lines = [f"{_when(each, now.t_s)}: {name_of(each)}, {each.peak_deg:.0f}°" for each in islice(coming, COMING)]
        self._coming.setText("\n".join(lines) or tr("Nothing in the next two days"))
        taken, delivered = now.sample.pictures_taken, now.sample.pictures_delivered
        self._heading.setText(
            tr("Pictures: {taken:.0f} taken, {sent:.0f} sent down", taken=taken, sent=delivered).upper()
        )
        pictures = [each for each in now.events[-SEARCHED_EVENTS:] if each["name"] == "picture_taken"]
        self._hang([each for each in pictures if self.live.has_picture(each["picture"])][-KEPT:])
        for place, picture in enumerate(self._shown):
            if item := self._gallery.item(place):
                where = tr("sent") if picture["picture"] <= delivered else tr("on board")
                item.setText(f"{picture['grade']} · {where}")

    def _hang(self, pictures: list[Event]) -> None:
        """Newest first, and at most one new one a frame."""
        for place in reversed(range(len(self._shown))):
            if self._shown[place] not in pictures:
                del self._shown[place]
                self._gallery.takeItem(place)
        if picture := next((each for each in reversed(pictures) if each not in self._shown), None):
            place = sum(each["picture"] > picture["picture"] for each in self._shown)
            item = QListWidgetItem(QIcon(QPixmap.fromImage(self.cockpit.view.develop(picture, 2 * THUMBNAIL_PX))), "")
            item.setToolTip(tip(_grading(picture)))
            item.setSizeHint(QSize(THUMBNAIL_PX + 8, THUMBNAIL_PX + 22))
            self._shown.insert(place, picture)
            self._gallery.insertItem(place, item)
            self.live.publish_again()  # a paused window then comes back for the next

    def _enlarge(self, item: QListWidgetItem) -> None:
        picture, dialog, image = self._shown[self._gallery.row(item)], QDialog(self), label()
        image.setPixmap(QPixmap.fromImage(self.cockpit.view.develop(picture, LARGE_PX)))
        dialog.setWindowTitle(f"Picture {picture['picture']}")
        dialog.setLayout(column(image, label(_grading(picture), wraps=True), margin=10))
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.show()
