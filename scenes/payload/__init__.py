"""The plume, the imager and the seeker as parts of a flight, and what the ground makes of their work."""
