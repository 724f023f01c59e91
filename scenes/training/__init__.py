"""Tours and drills: scoring, model answers and trainees' attempts."""
