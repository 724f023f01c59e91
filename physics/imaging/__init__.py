"""What the making of an image and the reading of it share. Nothing here knows where the ash is."""
