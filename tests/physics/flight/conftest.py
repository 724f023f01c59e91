import numpy as np
import pytest


@pytest.fixture
def rng(request):
    """Seeded by `draws.over_draws`."""
    return np.random.default_rng(request.param)
