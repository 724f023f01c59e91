import json
import tomllib

import jsonschema
import pytest

from scenes import load_scene
from scenes.loading.documents import built_in
from scenes.schema.editors import json_schema
from tests.helpers import ROOT


@pytest.mark.parametrize(
    "written", ["21 June 2026 09:30", "2026-06-21 11:30+02:00", "21.06.2026 09:30", "2026/06/21 9:30 UTC"]
)
def test_dates_are_read_as_people_write_them(written):
    assert load_scene("etna-pass", f"time.start_utc={written}").time.start_utc == load_scene().time.start_utc


def test_the_published_schema_is_current_and_fits_the_built_in_scenes():
    assert json.loads((ROOT / "docs" / "scene.schema.json").read_text()) == json.loads(json.dumps(json_schema()))
    validator = jsonschema.Draft202012Validator(json_schema())
    for path in built_in("scenes").values():
        validator.validate(json.loads(json.dumps(tomllib.loads(path.read_text()), default=str)))
    assert not validator.is_valid({"events": [{"at_s": 1, "command": "fail_wheel"}]})
