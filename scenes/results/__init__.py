"""What came of a flight: telemetry, summary, recording and CCSDS messages."""
