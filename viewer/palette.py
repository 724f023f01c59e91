"""One set of colours for window and reports. The hues follow Okabe and Ito (2008), for the colour-blind."""

BACKGROUND, PANEL, RAISED, LINE = "#090d14", "#111823", "#1b2534", "#2c3a4f"
TEXT, MUTED = "#e8eef6", "#93a3b8"
SKY, ORANGE, GREEN, YELLOW, VERMILION, PURPLE = "#56b4e9", "#e69f00", "#2fc79b", "#f0e442", "#ff6b35", "#cc79a7"
ACCENT, GOOD, CAUTION, WARNING = SKY, GREEN, YELLOW, VERMILION
AXES = (VERMILION, GREEN, SKY)
SERIES = (SKY, ORANGE, GREEN, PURPLE, YELLOW, VERMILION)
LANES = (WARNING, CAUTION, SKY, GOOD, PURPLE)  # of a debrief
SUN, FIELD, BORESIGHT, PUSH = YELLOW, PURPLE, "#8fe3ff", ORANGE


def rgb(colour: str) -> tuple[float, float, float]:
    """Red, green and blue, each from 0 to 1, of a colour written as #rrggbb."""
    red, green, blue = (int(colour[start : start + 2], 16) / 255 for start in (1, 3, 5))
    return red, green, blue
