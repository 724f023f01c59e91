"""Vectors, quaternions, frames and time."""
