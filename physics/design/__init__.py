"""Mathematics that runs once, outside the kernel, in NumPy and SciPy."""
