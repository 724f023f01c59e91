"""What people see and touch: the window, the pictures that leave it, and the terminal."""
