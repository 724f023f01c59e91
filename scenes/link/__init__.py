"""Data handling, the radio link and the walk through a procedure, as extensions of a flight."""
