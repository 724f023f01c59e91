"""The panels of the operator's console. Each shows only what the ground knows."""
