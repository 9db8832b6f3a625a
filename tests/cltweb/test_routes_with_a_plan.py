"""Every route of a project again, where its rooms, pairs and façades come from a floor plan."""

import dataclasses

import pytest
from django.urls import reverse

from cltweb.projects import store
from tests.acoustics.search.plans import two_flats
from tests.cltweb.test_route_matrix import PATTERNS, QUERIES, RECORDS, ROUTES, attempt, ids_of


def with_a_smaller_room(design):
    storey_key, storey = next(iter(design.floorplan.storeys.items()))
    key, room = next(iter(storey.rooms.items()))
    smaller = dataclasses.replace(room, volume_m3=30)
    return design.changed(floorplan=design.floorplan.with_room(storey_key, key, smaller))


@pytest.mark.parametrize("name", [name for name in ROUTES if "project_id" in PATTERNS[name]])
def test_a_route_answers_without_a_fault(name, owner_client, team, owner, monkeypatch):
    design = two_flats()
    project = store.create(team, owner, design)
    store.edit(project, owner, with_a_smaller_room)
    for section in ("rooms", "pairs", "facades"):
        monkeypatch.setitem(RECORDS, section, next(iter(getattr(design.found, section))))
    address = reverse(name, kwargs=ids_of(name, project, owner)) + QUERIES.get(name, "")
    for method, allowed in zip(("get", "post"), ROUTES[name], strict=True):
        if allowed:
            with attempt(owner_client, method, address, {}) as response:
                assert response.status_code in (200, 302, 400, 404), method
