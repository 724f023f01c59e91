"""Readers of the files that users bring: orbits and ash advisories."""
