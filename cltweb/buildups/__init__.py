"""The build-up editor."""
