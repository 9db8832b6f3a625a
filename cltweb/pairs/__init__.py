"""The pages for rooms and pairs of rooms."""
