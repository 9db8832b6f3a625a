"""Every operation of the API, tried by everyone."""

import re

import pytest
from django.test import Client

from cltweb.accounts.models import Role
from cltweb.projects.models import Project
from tests.cltweb.cli.test_rate import ROWS

EMPTY = {"format": "cltweb-design/1"}
CALLERS = ("owner", "editor", "viewer", "outsider", "owner's reading token")
ANYONE, MEMBERS = (200, 200, 200, 200, 200), (200, 200, 200, 404, 200)
EXPECTED = {
    "POST evaluate": ANYONE,
    "POST rate": ANYONE,
    "GET catalogue/materials?team={team}": MEMBERS,
    "GET catalogue/tested": ANYONE,
    "GET catalogue/junctions": ANYONE,
    "GET catalogue/requirements": ANYONE,
    "GET teams": ANYONE,
    "GET projects": ANYONE,
    "POST projects?team={team}": (201, 201, 403, 404, 403),
    "GET projects/{project_id}": MEMBERS,
    "PUT projects/{project_id}": (200, 200, 403, 404, 403),
    "GET projects/{project_id}/results": MEMBERS,
}


def call(client, operation, project):
    method, address = operation.format(team=project.team_id, project_id=project.pk).split()
    send = getattr(client, method.lower())
    if method == "GET":
        return send(f"/api/v1/{address}")
    headers = {"If-Match": f'"{Project.objects.get(pk=project.pk).version}"'}
    return send(
        f"/api/v1/{address}", dict(ROWS) if address == "rate" else EMPTY, "application/json", headers=headers
    )


@pytest.mark.parametrize("operation", EXPECTED)
def test_each_caller_has_the_rights_of_the_pages(operation, script, member, owner, project):
    outsider = member("Outsider", None)
    outsider.found_team("Elsewhere")
    users = [owner, member("Editor", Role.EDITOR), member("Viewer", Role.VIEWER), outsider]
    clients = [*map(script, users), script(owner, can_write=False)]
    for caller, client, status in reversed(list(zip(CALLERS, clients, EXPECTED[operation], strict=True))):
        before = set(Project.objects.values_list("pk", "version"))
        response = call(client, operation, project)
        assert response.status_code == status, caller
        if status >= 400:
            assert set(Project.objects.values_list("pk", "version")) == before
        if caller == "outsider":
            assert str(project.team_id) not in response.text


@pytest.mark.parametrize("operation", EXPECTED)
def test_neither_a_stranger_nor_a_browser_session_gets_in(operation, owner_client, project):
    assert [call(client, operation, project).status_code for client in (Client(), owner_client)] == [401, 401]


def test_the_table_has_every_operation_of_the_schema(client):
    paths = client.get("/api/v1/openapi.json").json()["paths"]
    found = {f"{method.upper()} {path.removeprefix('/api/v1/')}" for path in paths for method in paths[path]}
    assert found == {operation.partition("?")[0] for operation in EXPECTED}


def test_the_schema_defines_all_that_it_refers_to(client):
    response = client.get("/api/v1/openapi.json")
    named = set(re.findall(r'"\$ref": "#/components/schemas/([^"]+)"', response.text))
    assert {"Design", "Layer", "Errors"} <= named <= response.json()["components"]["schemas"].keys()
