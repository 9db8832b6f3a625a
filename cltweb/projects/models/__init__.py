"""The tables of a project. Their columns have the names of the design file; see `cltweb.projects.tables`."""

from cltweb.projects.models.buildups import Buildup, Layer
from cltweb.projects.models.facades import Facade, Opening
from cltweb.projects.models.history import Revision
from cltweb.projects.models.links import Link
from cltweb.projects.models.pairs import Door, Flank, Pair, Room
from cltweb.projects.models.plans import FloorPlan, PlanRoom, Storey
from cltweb.projects.models.project import Project

__all__ = [
    "Buildup",
    "Door",
    "Facade",
    "Flank",
    "FloorPlan",
    "Layer",
    "Link",
    "Opening",
    "Pair",
    "PlanRoom",
    "Project",
    "Revision",
    "Room",
    "Storey",
]
