import pytest


def assert_holds(now, stored, place="it"):
    """All that was stored is still there. Another processor may round differently."""
    if isinstance(stored, dict):
        for key, each in stored.items():
            assert_holds(now[key], each, f"{place}.{key}")
    elif isinstance(stored, list):
        for index, pair in enumerate(zip(now, stored, strict=True)):
            assert_holds(*pair, f"{place}[{index}]")
    else:
        assert now == (pytest.approx(stored, rel=1e-6, abs=1e-9) if isinstance(stored, float) else stored), place
