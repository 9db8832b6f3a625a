"""The quarter of the tested groups that is kept out of every choice of the model's form and priors."""

import hashlib


def is_set_aside(group: str) -> bool:
    """By the first byte of the SHA-256 of the group's name, so that nobody picks the groups."""
    return hashlib.sha256(group.encode()).digest()[0] % 4 == 0
