"""Walls, floors and roofs on their own: from a stack of layers to R(f) and Ln(f)."""
