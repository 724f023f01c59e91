"""The classroom in a browser. The pages are in `static/`, and are handed words and figures that are ready to show."""
