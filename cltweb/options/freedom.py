"""What a search may touch, as its form offers it and as the request gives it back."""

from collections.abc import Iterable
from typing import Any

from django.http import HttpRequest
from django.utils.translation import gettext as _

from acoustics.design.design import Design
from acoustics.files import parse_number
from acoustics.schema import InputError
from acoustics.search.moves import Freedom
from acoustics.search.project.space import timber_faces
from cltweb.catalogue import materials
from cltweb.projects.models import Project


def number(request: HttpRequest, name: str, label: str) -> float | None:
    try:
        return parse_number(text) if (text := request.GET.get(name, "").strip()) else None
    except InputError as error:
        raise InputError(f"{label}: {error}") from None


def given(request: HttpRequest, project: Project) -> Freedom:
    locked = (entry.partition(":") for entry in request.GET.getlist("lock"))
    visible = (entry.partition(":") for entry in request.GET.getlist("visible"))
    return Freedom(
        materials.available(project.team if project.role else None),
        frozenset((key, int(index)) for index, _colon, key in locked if index.isdecimal() and len(index) < 4),
        frozenset((key, side) for side, _colon, key in visible),
        number(request, "thickness", _("Thickness")),
        number(request, "mass", _("Mass")),
        "thinner" in request.GET,
    )


def limits(design: Design, keys: Iterable[str]) -> list[dict[str, Any]]:
    """For each build-up, the layers that can be locked and the faces on which timber shows."""
    found = []
    for key in keys:
        buildup = design.buildups[key]
        names = {"first": _("first side"), "last": _("second side") if buildup.use == "wall" else _("inside")}
        names |= {"last": _("underside")} if buildup.horizontal else {}
        timber = [(side, names[side]) for side in sorted(timber_faces(buildup))]
        found.append(
            {"key": key, "title": design.title("buildups", key), "layers": buildup.layers, "timber": timber}
        )
    return found
