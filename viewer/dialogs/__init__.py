"""Windows and pages other than the flight page."""
