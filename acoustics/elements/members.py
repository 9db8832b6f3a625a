"""The mass of the studs, joists, battens and channels in a cavity. Every number here is assumed."""

from typing import Any

import numpy as np

_TIMBER_KG_M3 = 470.0
_STEEL_KG_M2 = 4.7  # sheet of 0.6 mm
_CARRIED_DEPTH_MM = 30.0  # of the batten or channel that hangers and clips carry


def frame_mass(connection: str, depth_mm: Any, width_mm: Any, spacing_mm: Any) -> Any:
    """In kg/m², from floats or arrays. Members without a stated width, 0, weigh nothing.

    >>> round(frame_mass("joists", 240, 80, 625), 1)  # 0.24 m × 0.08 m × 470 kg/m³ every 0.625 m
    14.4
    """
    if connection in ("hangers", "resilient-hangers", "resilient-clips", "resilient-channels", "pedestals"):
        smaller = np.minimum if isinstance(depth_mm, np.ndarray) else min
        depth_mm = smaller(depth_mm, _CARRIED_DEPTH_MM)
    if connection in ("steel-studs", "resilient-clips", "resilient-channels"):
        return _STEEL_KG_M2 * (depth_mm * (width_mm > 0) + 2 * width_mm) / spacing_mm
    return _TIMBER_KG_M3 * depth_mm / 1000 * width_mm / spacing_mm
