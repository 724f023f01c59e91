"""Tours and drills: conditions on telemetry, scoring, model answers and trainees' attempts."""
