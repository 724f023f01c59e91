"""Attitude and rate estimators, one to a file."""
