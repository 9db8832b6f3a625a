"""A whole design: its file, its evaluation and its results."""
