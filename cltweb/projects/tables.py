"""A `Design` to rows and back. Each column has the name of the field that it stores."""

import copy
import functools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from django.db import models as db
from django.db import transaction

from acoustics.design.design import Design
from acoustics.materials import MATERIALS
from acoustics.schema import dump, parse
from cltweb.projects import fields, models, plan_records
from cltweb.projects.changes import SETTINGS, Change, snapshot
from cltweb.projects.models import Project

Data = dict[str, Any]


@dataclass(frozen=True)
class Table:
    """The models that store one section of a design."""

    model: type[db.Model]
    lists: Mapping[str, type[db.Model]]  # the record's lists, by field


TABLES: dict[str, Table] = {
    "buildups": Table(models.Buildup, {"layers": models.Layer}),
    "rooms": Table(models.Room, {}),
    "pairs": Table(models.Pair, {"flanks": models.Flank, "openings": models.Door}),
    "facades": Table(models.Facade, {"openings": models.Opening}),
    "floorplan": Table(models.FloorPlan, {}),
    "storeys": Table(models.Storey, {}),
    "plan_rooms": Table(models.PlanRoom, {}),
}
_SECTION_OF = {table.model: section for section, table in TABLES.items()}
_BOOKKEEPING = {
    "id",
    "project",
    "parent",
    "key",
    "rank",
    "team",
    "version",
    "changed",
    "deleted",
    "is_example",
    "trail",
}


@functools.cache
def columns(model: type[db.Model]) -> tuple[db.Field, ...]:
    """The columns that hold the design."""
    return tuple(field for field in model._meta.concrete_fields if field.name not in _BOOKKEEPING)


def _read(
    model: type[db.Model], owner: str, keys: dict[Any, str], **which: Any
) -> Iterator[tuple[Any, Data]]:
    """Each row's `owner` column and its data. Null and "" both stand for a field left out."""
    names = [field.name for field in columns(model)]
    references = [field.name for field in columns(model) if field.is_relation]
    rows = model._default_manager.filter(**which).order_by("rank").values_list(owner, *names)
    for first, *values in rows:
        data = {name: value for name, value in zip(names, values, strict=True) if value not in (None, "")}
        for name in references:
            if name in data:
                data[name] = keys.get(data[name])
        yield first, data


def _read_lists(project: Project, table: Table, records: dict[str, Data], keys: dict[Any, str]) -> None:
    """Put their layers, flanks and openings into the records."""
    for name, model in table.lists.items():
        items = defaultdict(list)
        for key, item in _read(model, "parent__key", keys, parent__project=project):
            items[key].append(item)
        for key, record in records.items():
            record[name] = items[key]


def read(project: Project) -> Design:
    """The project's design, in the same number of queries whatever its size."""
    values = {field.name: getattr(project, field.name) for field in columns(Project)}
    document = {name: value for name, value in values.items() if value not in (None, "")}
    keys: dict[Any, str] = {}
    for section, table in TABLES.items():
        if section in ("storeys", "plan_rooms") and not document["floorplan"]:
            document[section] = {}
            continue
        records = document[section] = dict(_read(table.model, "key", keys, project=project))
        if section in ("buildups", "rooms", "storeys"):
            keys |= {project.record_id(section, key): key for key in records}
        if records:
            _read_lists(project, table, records, keys)
    planned = {section: document.pop(section) for section in plan_records.PLAN_SECTIONS}
    return parse(Design, document | {"floorplan": plan_records.put(None, planned)})


def _values(project: Project, model: type[db.Model], data: Data) -> Data:
    values = {}
    for field in columns(model):
        value = data.get(field.name)
        if value is None:
            value = None if field.null else ""
        elif field.is_relation:
            value = project.record_id(_SECTION_OF[field.related_model], value)  # type: ignore[index]
        values[field.attname] = value
    return values


def write(project: Project, design: Design, changes: Iterable[Change]) -> None:
    """Bring the rows that `changes` touch in line with the design. The caller saves `project` itself."""
    for name, value in _values(project, Project, snapshot(design, SETTINGS, "") or {}).items():
        setattr(project, name, value)
    written: dict[str, list[Change]] = defaultdict(list)
    removed: dict[str, list[Any]] = defaultdict(list)
    for change in changes:
        if change["after"] is None:
            removed[change["section"]].append(project.record_id(change["section"], change["key"]))
        else:
            written[change["section"]].append(change)
    for section in TABLES:
        if written[section]:
            _write_records(project, section, written[section])
    for section in reversed(TABLES):
        if removed[section]:
            TABLES[section].model._default_manager.filter(pk__in=removed[section]).delete()


def _last_rank(project: Project, table: Table) -> int:
    return table.model._default_manager.filter(project=project).aggregate(last=db.Max("rank"))["last"] or 0


def _write_records(project: Project, section: str, changes: list[Change]) -> None:
    table = TABLES[section]
    manager = table.model._default_manager
    last = _last_rank(project, table) if any(change["before"] is None for change in changes) else 0
    records = {
        project.record_id(section, c["key"]): (c["key"], _with_material_copies(section, c["after"] or {}))
        for c in changes
    }
    rows = [
        table.model(id=id, project=project, key=key, rank=rank, **_values(project, table.model, data))
        for rank, (id, (key, data)) in enumerate(records.items(), last + 1)
    ]
    items = {
        model: [
            model(parent_id=id, rank=rank, **_values(project, model, item))
            for id, (_key, data) in records.items()
            for rank, item in enumerate(data[name])
        ]
        for name, model in table.lists.items()
    }
    with transaction.atomic(savepoint=False):
        updated = [field.name for field in columns(table.model)]
        manager.bulk_create(rows, update_conflicts=True, unique_fields=["id"], update_fields=updated)
        for model, list_rows in items.items():
            model._default_manager.filter(parent__in=list(records)).delete()
            model._default_manager.bulk_create(list_rows)


def _with_material_copies(section: str, data: Data) -> Data:
    """The data with each layer's built-in material copied in, so that no upgrade changes a saved design."""
    if section != "buildups":
        return data
    data = copy.deepcopy(data)
    for _path, holder in list(fields.holders(data)):
        if holder.get("material") in MATERIALS:
            holder.setdefault("product", dump(MATERIALS[holder["material"]]))
    return data
