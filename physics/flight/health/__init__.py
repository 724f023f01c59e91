"""Fault detection and isolation, from measurements alone."""
