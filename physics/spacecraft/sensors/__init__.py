"""Sensors: they turn the truth into the measurements of `physics.bus`."""
