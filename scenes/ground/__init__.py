"""The ground segment: what is worked out on the ground, from what the ground could know."""
