"""The seeker: it finds, follows and measures the ash from pixels and the attitude estimate. See `docs/ash.md`."""
