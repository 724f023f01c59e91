"""From a name or a path, and the user's options, to a scene that needs no other file."""
