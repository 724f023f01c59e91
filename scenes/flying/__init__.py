"""The ways to fly a scene: at full speed, from Python, or in step with the wall clock. None needs a window."""
