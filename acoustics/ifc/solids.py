"""Shapes made of triangles, in metres: their outline in plan, and where rays cross them."""

import functools
import math

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from acoustics.bands import Array

UP = np.array([0.0, 0.0, 1.0])
_GRID_M = 1e-4
_RAYS_TIMES_TRIANGLES = 2_000_000


def polygons(shape: BaseGeometry) -> list[shapely.Polygon]:
    """The areas in a shape, largest first."""
    parts = shapely.get_parts(shapely.get_parts(shape))
    found = [part for part in parts if isinstance(part, shapely.Polygon) and part.area > 0]
    return sorted(found, key=lambda part: -part.area)


def grown(shape: BaseGeometry, by: float) -> BaseGeometry:
    """Wider all round, or narrower, with its corners kept."""
    return shapely.buffer(shape, by, join_style="mitre")


def spread(shape: BaseGeometry, count: int = 25, margin: float = 0.12) -> Array:
    """About so many points, evenly over an area and clear of its edges."""
    inner = grown(shape, -margin)
    inner = shape if inner.is_empty else inner
    corners = shapely.get_coordinates(shapely.oriented_envelope(inner))
    sides = corners[1] - corners[0], corners[3] - corners[0]
    step = math.sqrt(inner.area / count)
    numbers = [min(max(round(math.hypot(*side) / step), 1), 4 * count) for side in sides]
    first, second = (
        grid.reshape(-1, 1) for grid in np.meshgrid(*((np.arange(n) + 0.5) / n for n in numbers))
    )
    points = corners[0] + first * sides[0] + second * sides[1]
    points = points[shapely.contains_xy(inner, *points.T)]
    return points if len(points) else shapely.get_coordinates(shapely.point_on_surface(inner))


def at_height(points: Array, z: float) -> Array:
    return np.column_stack([points, np.full(len(points), z)])


class Solid:
    def __init__(self, triangles: Array) -> None:
        self.triangles = triangles
        self.corners = triangles.reshape(-1, 3)
        self.low, self.high = self.corners.min(axis=0), self.corners.max(axis=0)

    @functools.cached_property
    def _normals(self) -> Array:
        """Each as long as twice its triangle's area."""
        first, second, third = self.triangles.transpose(1, 0, 2)
        return np.cross(second - first, third - first)

    @functools.cached_property
    def _spread_of_faces(self) -> Array:
        areas = np.maximum(np.linalg.norm(self._normals, axis=1), 1e-12)
        return (self._normals.T / areas) @ self._normals / areas.sum()

    def facing(self, direction: Array) -> float:
        """The share of its surface that faces this way or the opposite one."""
        return float(direction @ self._spread_of_faces @ direction)

    @functools.cached_property
    def normal(self) -> Array:
        """The direction that most of its surface faces."""
        return np.linalg.eigh(self._spread_of_faces)[1][:, -1]

    @functools.cached_property
    def footprint(self) -> BaseGeometry:
        flat = self.triangles[np.abs(self._normals[:, 2]) > 1e-7, :, :2]
        return shapely.union_all(shapely.polygons(flat), grid_size=_GRID_M)

    def crossings(self, origins: Array, direction: Array) -> list[list[float]]:
        """For each of parallel lines, the distances at which it crosses the surface, in rising order."""
        if len(origins) > 1 and len(origins) * len(self.triangles) > _RAYS_TIMES_TRIANGLES:
            return [
                distances
                for half in np.array_split(origins, 2)
                for distances in self.crossings(half, direction)
            ]
        x, y, z = direction.tolist()
        axes = np.array([[1, 0, 0], [0, 1, 0], direction] if z else [[-y, x, 0], [0, 0, 1], direction]).T
        triangles = (self.triangles[np.abs(self._normals @ direction) > 1e-9] - origins[0]) @ axes
        first, second, third = triangles.transpose(1, 2, 0)
        u, v = second - first, third - first
        offset = ((origins - origins[0]) @ axes).T[:, :, None] - first[:, None, :]
        area = u[0] * v[1] - u[1] * v[0]
        s, t = (offset[0] * v[1] - offset[1] * v[0]) / area, (u[0] * offset[1] - u[1] * offset[0]) / area
        inside = (s >= -1e-9) & (t >= -1e-9) & (s + t <= 1 + 1e-9)
        distances = s * u[2] + t * v[2] - offset[2]
        return [sorted(row[hit].tolist()) for row, hit in zip(distances, inside, strict=True)]
