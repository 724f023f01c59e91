"""What every way of showing a flight shares. It imports no Qt."""
