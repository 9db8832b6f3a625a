"""Evaluating designs and rating spectra, with the results of the command line."""

from typing import Any, Literal
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from ninja import Router

from acoustics.bands import BANDS
from acoustics.design.design import Design
from acoustics.design.evaluate import evaluate
from acoustics.design.file import read_design
from acoustics.design.kinds import all_kinds
from acoustics.design.rated_file import RatedSeries, rate_series
from acoustics.design.results import to_json
from acoustics.files import Series, read_json, read_spectra
from acoustics.files.series import Reading
from acoustics.schema import InputError, Spectrum
from cltweb.api import shapes
from cltweb.api.projects import etag, find_project
from cltweb.api.tokens import limit
from cltweb.projects import store

# A reply holds the spectra of every path, so its cost goes by the flanks too.
MAX_RECORDS_EVALUATED = 3000
SMALL_DESIGN = 100
MAX_LARGE_EVALUATIONS_A_MINUTE = 6
MAX_RATINGS_A_MINUTE = 120

router = Router(tags=["calculations"])

_BY_ID = {"type": "object", "additionalProperties": {"type": "object"}}
_RESULTS = shapes.gives(
    {
        "description": "As `cltweb calc --json` prints them.",
        "type": "object",
        "properties": dict.fromkeys(
            ["buildups", *(kind.results_key for kind in all_kinds().values())], _BY_ID
        ),
    }
)
_SPECTRUM = {"type": "object", "additionalProperties": {"type": "number"}, "description": "dB by band in Hz"}
_RATING = shapes.gives(
    {
        "type": "object",
        "properties": {
            "spectrum": _SPECTRUM,
            "ratings": {"type": "object", "additionalProperties": {"type": ["integer", "null"]}},
            "basis": {"const": "measured"},
            "sigma_dB": {"type": "number"},
            "quantity": {
                "enum": ["R", "Ln", "ΔL", "ΔR", "level"],
                "description": "R is any airborne insulation",
            },
            "kind": {"type": "string", "description": "The exact quantity, such as R', DnT or L'nT"},
            "symbol": {"type": "string", "description": "Of its single number, such as DnT,w"},
            "guessed": {"type": "boolean", "description": "Whether the kind is a guess"},
            "notes": {"type": "array", "items": {"type": "string"}},
        },
    }
) | {
    "requestBody": {
        "required": True,
        "content": {"application/json": {"schema": _SPECTRUM}, "application/octet-stream": {}},
    }
}


def _results(request: HttpRequest, design: Design) -> dict[str, Any]:
    if design.floorplan and design.floorplan.room_count > SMALL_DESIGN:
        limit(request, "plan", MAX_LARGE_EVALUATIONS_A_MINUTE)
    design = design.whole
    subjects = sum(len(kind.keys(design)) for kind in all_kinds().values())
    size = len(design.buildups) + subjects + sum(len(pair.flanks) for pair in design.pairs.values())
    if size > MAX_RECORDS_EVALUATED:
        message = _(
            "The design has %(size)d build-ups, pairs, flanks and façades; "
            "the API evaluates %(limit)d at once. Send it in parts, or use cltweb calc."
        )
        raise InputError(message % {"size": size, "limit": MAX_RECORDS_EVALUATED})
    if size > SMALL_DESIGN:
        limit(request, "api-large", MAX_LARGE_EVALUATIONS_A_MINUTE)
    return to_json(evaluate(design))


@router.post("evaluate", url_name="evaluate", openapi_extra=shapes.TAKES_DESIGN | _RESULTS)
def evaluate_design(request: HttpRequest) -> dict[str, Any]:
    """The results of a design file. Nothing is saved."""
    return _results(request, read_design(request.body))


@router.get("projects/{uuid:project_id}/results", url_name="results", openapi_extra=_RESULTS)
def project_results(request: HttpRequest, response: HttpResponse, project_id: UUID) -> dict[str, Any]:
    """The results of a saved project."""
    project = find_project(request, project_id)
    design = store.load(project)
    response["ETag"] = etag(project)
    return _results(request, design)


@router.post("rate", url_name="rate", openapi_extra=_RATING)
def rate_spectrum(
    request: HttpRequest, quantity: Literal["R", "Ln"] | None = None, column: str | None = None
) -> RatedSeries:
    """The ratings of a spectrum, sent as JSON or as the bytes of a CSV, text or xlsx file."""
    limit(request, "api-rate", MAX_RATINGS_A_MINUTE)
    if request.content_type != "application/json" and not request.body.lstrip().startswith(b"{"):
        return rate_series(read_spectra(request.body), quantity, column)
    levels = zip(BANDS, Spectrum.of(read_json(request.body), or_astm=True).levels, strict=True)
    return rate_series([Series("", tuple(Reading(band, "", level) for band, level in levels))], quantity)
