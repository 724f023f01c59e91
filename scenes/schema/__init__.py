"""The tables of a scene file. Every key has a default; together they are `ashwatch-3u` before a pass of Etna."""
