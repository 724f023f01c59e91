"""Sensors, one to a file: they turn the truth into the readings of `physics.bus`. `suite.py` lists them."""
