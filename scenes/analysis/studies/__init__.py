"""The four papers' figures beside ours, each from a flight of a built-in scene or from the design analysis."""

from scenes.analysis.studies import grotte, mandal, silva, silva_design, westfall
from scenes.analysis.studies.figure import Study

STUDIES: dict[str, tuple[Study, ...]] = {
    "Pecorilla 2022": (*silva.STUDIES, *silva_design.STUDIES),
    "Grøtte et al. 2020": grotte.STUDIES,
    "Westfall 2015": westfall.STUDIES,
    "Mandal 2024": mandal.STUDIES,
}
