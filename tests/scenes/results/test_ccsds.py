import ccsds_ndm
import numpy as np

from tests.helpers import call, numbers, read_table


def test_ccsds_messages_are_valid_and_continuous(tmp_path):
    tumbling = ("--set", "initial={mode='dormant', rate_deg_s=[20,5,3]}", "--set", "time.duration_s=2500")
    assert call("run", "etna-pass", "--out", tmp_path, "--ccsds", *tumbling) == 0
    rows = read_table(tmp_path / "telemetry.csv")
    orbit, attitude = (ccsds_ndm.from_file(str(tmp_path / name)).segments[0] for name in ("orbit.oem", "attitude.aem"))
    assert (orbit.metadata.ref_frame, attitude.metadata.ref_frame_a) == ("GCRF", "GCRF")
    assert orbit.metadata.stop_time == attitude.metadata.stop_time == rows[-1]["utc"][:-1]
    states, turns = (
        np.array(
            [line.split()[1:] for line in (tmp_path / name).read_text().splitlines() if line.startswith("2026")], float
        )
        for name in ("orbit.oem", "attitude.aem")
    )
    np.testing.assert_allclose(
        1e3 * states, numbers(rows, "x_m", "y_m", "z_m", "vx_m_s", "vy_m_s", "vz_m_s"), atol=1e-6
    )
    np.testing.assert_allclose(np.abs(np.sum(turns * numbers(rows, "qx", "qy", "qz", "qw"), axis=1)), 1)
    assert np.sum(turns[1:] * turns[:-1], axis=1).min() > 0
