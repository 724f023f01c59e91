"""Qt widgets, one file a panel."""
