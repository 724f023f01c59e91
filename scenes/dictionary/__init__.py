"""The one dictionary of parameters: each one's name, unit, meaning and limits, and whether it is the truth."""
