"""Data and its loaders: coefficient tables, shaders and textures."""
