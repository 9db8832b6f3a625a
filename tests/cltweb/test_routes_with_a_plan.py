"""Every route of a project again, where its rooms, pairs and façades come from a floor plan."""

import dataclasses

import pytest
from django.urls import reverse

from cltweb.projects import store
from tests.acoustics.search.plans import two_flats
from tests.cltweb.test_route_matrix import PATTERNS, QUERIES, RECORDS, ROUTES, attempt, ids_of, is_refused
from tests.helpers import hidden_fields

# A route answers 200 unless it is listed here. What is posted is the state that its page carries, if any.
GET_STATUS = {
    "imports:bcf": 302,  # the plan is not from a model
    "pairs:measured": 404,  # a found pair has no flank of its own to give a measurement to
}
POST_STATUS = {
    "buildups:new": 302,
    "facades:list": 302,
    "imports:discard": 302,
    "pairs:add-room": 302,
    "pairs:make-typed": 302,
    "pairs:override": 302,
    "pairs:override-facade": 302,
    "projects:delete": 302,
    "projects:delete-record": 302,
    "projects:duplicate-record": 302,
    "projects:restore": 302,
    "reports:issue": 302,
    "sharing:delete-comment": 302,
    "sharing:delete-version": 302,
    "sharing:resolve-comment": 302,
    "sharing:revision": 302,
    "sharing:revoke": 302,
    "sharing:undo": 302,
    "sharing:version": 302,
    # These need a form of their own, which their apps' tests send to a plan.
    "options:apply": 400,
    "pairs:details": 400,
    "plans:buildups": 400,
    "plans:change": 400,
    "plans:detach": 400,
    "plans:paste": 400,
    "plans:upload": 400,
    # What is found is changed in the plan, or by an override.
    "facades:edit": 400,
    "pairs:edit": 400,
    "pairs:measured": 404,
    "pairs:room": 404,
}
NAMES = [name for name in ROUTES if "project_id" in PATTERNS[name]]


def with_a_smaller_room(design):
    storey_key, storey = next(iter(design.floorplan.storeys.items()))
    key, room = next(iter(storey.rooms.items()))
    smaller = dataclasses.replace(room, volume_m3=30)
    return design.changed(floorplan=design.floorplan.with_room(storey_key, key, smaller))


def test_only_routes_that_exist_are_listed():
    assert GET_STATUS.keys() | POST_STATUS.keys() <= set(NAMES)


@pytest.mark.parametrize("name", NAMES)
def test_a_route_answers_with_its_own_status(name, owner_client, team, owner, monkeypatch):
    design = two_flats()
    project = store.create(team, owner, design)
    store.edit(project, owner, with_a_smaller_room)
    for section in ("rooms", "pairs", "facades"):
        monkeypatch.setitem(RECORDS, section, next(iter(getattr(design.found, section))))
    address = reverse(name, kwargs=ids_of(name, project, owner)) + QUERIES.get(name, "")
    form = {}
    for method, allowed, statuses in zip(
        ("get", "post"), ROUTES[name], (GET_STATUS, POST_STATUS), strict=True
    ):
        if not allowed:
            continue
        with attempt(owner_client, method, address, form) as response:
            assert response.status_code == statuses.get(name, 200), method
            assert response.status_code != 302 or not is_refused(response), method
            if "html" in response["Content-Type"] and not response.streaming:
                form = hidden_fields(response)
