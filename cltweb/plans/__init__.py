"""The floor plan: its editor, underlays, and the pages of what is found in it."""
