import pytest

from viewer.common.settings import Settings


@pytest.mark.parametrize(
    ("text", "trainee"), [("{broken", ""), ('{"trainee": "Trainee 1", "tab": "x"}', "Trainee 1"), ("[1]", "")]
)
def test_damaged_settings_heal(text, trainee, data_folder):
    (data_folder / "settings.json").write_text(text)
    assert Settings.load().trainee == trainee
    assert (data_folder / "settings.damaged").read_text() == text
