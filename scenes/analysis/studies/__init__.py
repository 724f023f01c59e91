"""The four papers' figures beside ours, each from a flight of a built-in scene or from the design analysis."""

from typing import NamedTuple

from scenes.analysis.studies import departures, grotte, mandal, silva, silva_design, westfall
from scenes.analysis.studies.figure import Study


class Paper(NamedTuple):
    title: str
    departures: tuple[str, ...]
    studies: tuple[Study, ...]


PAPERS = (
    Paper("Pecorilla 2022", departures.PECORILLA, (*silva.STUDIES, *silva_design.STUDIES)),
    Paper("Grøtte et al. 2020", departures.GROTTE, grotte.STUDIES),
    Paper("Westfall 2015", departures.WESTFALL, westfall.STUDIES),
    Paper("Mandal 2024", departures.MANDAL, mandal.STUDIES),
)
