"""The catalogue, in the form that a design file takes its entries."""

from typing import Any
from uuid import UUID

from django.http import HttpRequest
from ninja import Router

from acoustics.elements.buildup import Buildup
from acoustics.materials import Material
from acoustics.requirements.limits import RequirementSet
from cltweb.api import shapes
from cltweb.api.projects import find_team
from cltweb.catalogue import materials
from cltweb.catalogue.models import JunctionEntry, RequirementEntry, TestedEntry
from cltweb.projects.changes import as_data

router = Router(tags=["catalogue"])


@router.get("catalogue/materials", url_name="materials", openapi_extra=shapes.gives_by_id(Material))
def list_materials(request: HttpRequest, team: UUID | None = None) -> dict[str, Any]:
    """The public materials, and with `team` its private ones too. Each can be a layer's `product`."""
    return {
        each.id: as_data(each) for each in materials.available(find_team(request, team) if team else None)
    }


@router.get("catalogue/tested", url_name="tested", openapi_extra=shapes.gives_by_id(Buildup))
def list_tested_buildups(request: HttpRequest) -> dict[str, Any]:
    """The tested build-ups, each with what was found as its `reference`."""
    return {key: as_data(each) for key, each in TestedEntry.current().items()}


@router.get(
    "catalogue/junctions", url_name="junctions", openapi_extra=shapes.gives_by_id(JunctionEntry.record_type)
)
def list_junctions(request: HttpRequest) -> dict[str, Any]:
    """The measured junctions. Their `K_dB` can be a flank's."""
    return {key: as_data(each) for key, each in JunctionEntry.current().items()}


@router.get(
    "catalogue/requirements", url_name="requirements", openapi_extra=shapes.gives_by_id(RequirementSet)
)
def list_requirement_sets(request: HttpRequest) -> dict[str, Any]:
    """The sets of limits beside the table of 2013. Each can be a design's `requirement_set`."""
    return {key: as_data(each) for key, each in RequirementEntry.current().items()}
