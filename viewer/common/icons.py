"""The icons, as outlines in SVG."""

from viewer import palette

ICONS = {  # outlines on a grid of 24
    "play": "M7 4 20 12 7 20z",
    "pause": "M8 5v14M16 5v14",
    "step": "M5 5 15 12 5 19zM19 5v14",
    "slower": "M11 6 4 12l7 6M20 6l-7 6 7 6",
    "faster": "M4 6l7 6-7 6M13 6l7 6-7 6",
    "next_pass": "M3 19Q12-3 21 19M9 20l3-6 3 6z",
    "restart": "M5 12a7 7 0 1 0 3-5.7M8 2v5h5",
    "start_screen": "M4 4h6v6H4zM14 4h6v6h-6zM4 14h6v6H4zM14 14h6v6h-6z",
    "take_picture": "M3 8h4l2-3h6l2 3h4v11H3zM12 10a3 3 0 1 0 .01 0",
    "help": "M8 9a4 4 0 1 1 6 3.5q-2 1-2 3M12 19.500v.5",
    "mute": "M3 9h4l5-4v14l-5-4H3zM16 9q2 3 0 6M19 6q4 6 0 12",
    "muted": "M3 9h4l5-4v14l-5-4H3zM16 9l6 6M22 9l-6 6",
    "layout": "M3 4h18v16H3zM15 4v16M3 15h12",
    "next_view": "M2 12q10-13 20 0-10 13-20 0zM12 9a3 3 0 1 0 .01 0",
    "volcano": "M2 21l7-10h6l7 10zM12 8q-3-4 2-4t7-1",
}


def outline(name: str, colour: str) -> str:
    style = f'fill="none" stroke="{colour}" stroke-width="2" stroke-linecap="round" stroke-linejoin="round"'
    return f'<path d="{ICONS[name]}" {style}/>'


EMBLEM_SVG = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="-6 -6 36 36">'
    f'<rect x="-4" y="-4" width="32" height="32" rx="7" fill="{palette.PANEL}"/>'
    f"{outline('volcano', palette.ORANGE)}</svg>"
)
