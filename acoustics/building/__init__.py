"""Elements in a building: rooms, junctions and flanking (ISO 12354-1 and -2), and façades (-3)."""
