from pathlib import Path

import pytest

from scenes.common.files import write_whole


def test_a_write_that_fails_halfway_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    write_whole(path := tmp_path / "scene.toml", "old")

    def fill_the_disk(partial, data):
        partial.write_text(data[:1].decode())
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill_the_disk)
    with pytest.raises(OSError, match=r"scene\.toml'"):
        write_whole(path, "new")
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "old"
