"""Sound, made by code: for the loudspeaker, and for films."""
