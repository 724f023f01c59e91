"""Windows and pages other than the flight deck."""
