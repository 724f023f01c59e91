"""Fault detection, isolation and recovery (FDIR): a monitor for each unit, which sees measurements alone."""
