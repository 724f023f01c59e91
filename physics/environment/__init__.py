"""What surrounds the spacecraft: gravity, field, air, Sun, Moon and the ash cloud."""
