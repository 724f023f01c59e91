"""What the ground knows and works out: passes, the command history, the archive, trends and plans."""
