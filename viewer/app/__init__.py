"""The windows themselves: they lay out the other folders' parts, and route each action."""
