"""On-board data handling: the stored commands and the recorder. It runs between ticks."""
