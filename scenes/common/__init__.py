"""What every other folder needs: errors, limits on input, and safe writing."""
