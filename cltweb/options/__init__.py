"""What to change: searching for options, comparing build-ups and sweeping an input."""
