"""The true ash cloud, as Gaussian puffs whose places are closed forms of the time. `docs/ash.md` has the equations."""
