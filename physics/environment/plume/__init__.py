"""The true ash cloud, as Gaussian puffs whose places are closed forms of the time: see docs/maths/plume.md."""
