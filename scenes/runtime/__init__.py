"""One flight: its time, commands and checkpoints, and the extensions that plug into it."""
