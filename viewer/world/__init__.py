"""The picture, one file a thing. It is all drawn in Earth-fixed axes and kilometres."""
