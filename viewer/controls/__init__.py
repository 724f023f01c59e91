"""Keys and sticks become pygame events, then named actions, then commands."""
