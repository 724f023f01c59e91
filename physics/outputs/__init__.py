"""What a flight puts out: telemetry, which the spacecraft could know, and the truth. Both hold only floats."""
