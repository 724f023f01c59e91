"""On-board software. It sees measurements and its own settings, never the truth."""
