"""Flies a mission ahead, and writes a tour of what happened."""
