"""Results as the JSON data of ``cltweb calc --json``."""

from collections.abc import Iterator

from acoustics.design.evaluate import Results
from acoustics.design.json_values import Data, quantity_json, rounded
from acoustics.design.kinds import all_kinds
from acoustics.design.rules import caveats
from acoustics.elements.assess import Assessment
from acoustics.plan.found import Found


def _buildup(result: Assessment) -> Data:
    has_layers = bool(result.buildup.layers)
    return {
        "thickness_mm": rounded(result.buildup.thickness_mm, 2) if has_layers else None,
        "mass_kg_m2": rounded(result.buildup.mass_kg_m2) if has_layers else None,
        "R": quantity_json(result.R),
        "Ln": quantity_json(result.Ln),
        "warnings": list(result.warnings),
        "assumed": list(result.assumed),
        "notes": list(result.notes),
        "published": {
            check.method: check.values | {"warnings": list(check.warnings), "in_range": check.in_range}
            for check in result.published
        },
    }


def _floorplan(found: Found) -> Data:
    return {
        "rooms": {
            key: {
                "name": room.name,
                "storey": found.located[key].storey,
                "dwelling": room.dwelling,
                "use": room.use,
                "area_m2": rounded(found.located[key].outline.area, 2),
                "volume_m3": rounded(room.volume, 2),
            }
            for key, room in found.rooms.items()
        },
        **{
            name: [
                {"kind": note.kind, "text": note.text, "rooms": list(note.rooms)}
                for note in found.notes
                if note.level == level
            ]
            for name, level in (("errors", "error"), ("warnings", "warning"), ("not_judged", "unjudged"))
        },
    }


def general_json(results: Results) -> Data:
    """All but the subjects that are judged."""
    design = results.design
    found = design.found
    return {
        "name": design.name,
        "country": design.country,
        "building": design.building,
        "margin_dB": design.margin_dB,
        "least_chance": design.least_chance,
        "caveats": caveats(design) if design.pairs else [],
        "buildups": {key: _buildup(result) for key, result in results.buildups.items()},
    } | ({"floorplan": _floorplan(found)} if found.rooms or found.notes else {})


def _records(results: Results, section: str) -> Iterator[tuple[str, Data]]:
    for kind in all_kinds().values():
        if kind.results_key == section:
            for key, judged in results.each(kind):
                yield key, kind.as_json(results.design, key, judged)


def sections_json(results: Results) -> Iterator[tuple[str, Iterator[tuple[str, Data]]]]:
    """The name of each section of subjects, and its records by id. They are judged as they are read."""
    for section in dict.fromkeys(kind.results_key for kind in all_kinds().values()):
        yield section, _records(results, section)


def to_json(results: Results) -> Data:
    return general_json(results) | {section: dict(records) for section, records in sections_json(results)}
