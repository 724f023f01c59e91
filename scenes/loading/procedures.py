"""Procedures by name or file. A scene takes each in whole, so that its recording needs no other file."""

from pathlib import Path

from scenes.common import limits
from scenes.common.errors import inside
from scenes.common.explaining import validated
from scenes.loading.documents import Document, locate, read_document
from scenes.schema.procedures import Procedure


def read_procedure(path: Path) -> Procedure:
    document = read_document(path, "procedure")
    with inside(path):
        return validated(lambda: Procedure.model_validate(document))


def _table_of(entry: object) -> object:
    if not isinstance(entry, str):
        return entry
    with inside("procedures"):
        return read_procedure(locate(entry, "procedures")).model_dump(mode="json", exclude_none=True)


def with_procedures(document: Document) -> Document:
    """Of one layer. Anything but a list of a fair length is left for the scene's validation to name."""
    if not isinstance(entries := document.get("procedures"), list) or len(entries) > limits.PROCEDURES:
        return document
    return document | {"procedures": [_table_of(each) for each in entries]}
