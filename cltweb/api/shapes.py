"""What the OpenAPI schema says of bodies that our own readers parse and our own writers make."""

import functools
from typing import Any

from ninja import Schema

from acoustics.design.design import FORMAT, Design
from acoustics.schema import adapter

REFERENCE = "#/components/schemas/{model}"
_LIMITS = {"ge": "minimum", "le": "maximum"}


class Problem(Schema):
    path: list[str | int]
    message: str


class Errors(Schema):
    errors: list[Problem]


# The input records that the schema names, beside those that django-ninja finds by itself.
_records: set[Any] = {Errors}


def reference(record: type) -> dict[str, Any]:
    _records.add(record)
    return {"$ref": REFERENCE.format(model=record.__name__)}


def as_json(schema: dict[str, Any]) -> dict[str, Any]:
    return {"content": {"application/json": {"schema": schema}}}


def gives(schema: dict[str, Any]) -> dict[str, Any]:
    return {"responses": {200: as_json(schema)}}


def gives_by_id(record: type) -> dict[str, Any]:
    return gives({"type": "object", "additionalProperties": reference(record)})


TAKES_DESIGN = {"requestBody": {"required": True, **as_json(reference(Design))}}


@functools.cache
def components() -> dict[str, Any]:
    schemas: dict[str, Any] = {}
    for record in _records:
        schema = adapter(record).json_schema(ref_template=REFERENCE)
        schemas |= schema.pop("$defs", {})
        schemas.setdefault(record.__name__, schema)
    design = schemas["Design"]
    design["properties"] = {"format": {"const": FORMAT, "type": "string"}} | design["properties"]
    design["required"] = ["format"]
    schemas["Layer"]["properties"]["inherited"] = {
        "description": "The properties that an export spelled out from the material.",
        "type": "array",
        "items": {"type": "string"},
    }
    # Behind a validator, as `Whole` has, pydantic writes limits under its own names.
    for field in (field for schema in schemas.values() for field in schema.get("properties", {}).values()):
        for option in field.get("anyOf", [field]):
            option |= {name: option.pop(own) for own, name in _LIMITS.items() if own in option}
    return dict(sorted(schemas.items()))
