"""`make test` gives the costly tests fewer cases than `make test-thorough` does."""

import os

import pytest


def at_depth(usual, thorough):
    return thorough if os.environ.get("ASHWATCH_THOROUGH") else usual


def some(cases, count):
    """The first few, or all of them in a thorough run."""
    return list(cases)[: at_depth(count, None)]


only_thorough = pytest.mark.skipif(at_depth(True, False), reason="`make test-thorough` runs it")
