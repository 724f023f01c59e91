"""The proving ground: random missions of plausible CubeSats, each judged from the truth."""
