"""The pages for façades and window sizing."""
