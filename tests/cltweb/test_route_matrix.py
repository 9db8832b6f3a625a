"""Every route, tried by everyone. A new route needs a row in `tests/routes`.

The API, which takes tokens in place of sessions, has its own table in api/test_permissions.py.
"""

import contextlib
import copy
import dataclasses
import importlib
import pkgutil
import re

import pytest
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse
from django.utils import timezone

from acoustics.materials import MATERIALS
from cltweb.accounts import teams
from cltweb.accounts.models import Role, User
from cltweb.accounts.tokens import digest, new_token
from cltweb.api import tokens
from cltweb.catalogue.models import MaterialEntry
from cltweb.projects import example, store
from cltweb.sharing import history
from tests import routes as tables
from tests.helpers import post_live, recorded_statements, saved
from tests.routes import ANYONE, READERS, USERS

APPS = [
    importlib.import_module(f"tests.routes.{each.name}") for each in pkgutil.iter_modules(tables.__path__)
]
ROUTES = {name: row for app in APPS for name, row in app.ROUTES.items()}
QUERIES = {name: query for app in APPS for name, query in getattr(app, "QUERIES", {}).items()}
RECORDS = {"buildups": "floor", "rooms": "upper", "pairs": "vertical", "facades": "north"}
SECRET = "Confidential"


def routes(patterns, namespace="", prefix=""):
    """Each route's name with its whole pattern."""
    for each in patterns:
        if not isinstance(each, URLResolver):
            yield f"{namespace}{each.name}", f"{prefix}{each.pattern}"
        elif each.namespace not in ("admin", "api-v1"):
            inner = f"{each.namespace}:" if each.namespace else namespace
            yield from routes(each.url_patterns, inner, f"{prefix}{each.pattern}")


PATTERNS = dict(routes(get_resolver().url_patterns))


def private_material(project, name):
    entry = MaterialEntry(team=project.team, key=f"{name}@{project.team_id}")
    entry.hold(dataclasses.replace(MATERIALS["osb"], id=entry.key, name=project.name))
    entry.save()
    return entry


def ids_of(name, project, owner):
    """The arguments of a route that lead to this project and its team's things, made as they are needed."""
    team, pattern = project.team, PATTERNS[name]
    section = next((each for each in RECORDS if f"/{each}/" in pattern), "buildups")
    if name == "verdicts:checks":
        section = "pairs"
    if name == "projects:restore":
        store.set_deleted(project, owner, timezone.now())

    def link(token):
        return project.links.create(digest=digest(token), label=project.name, created_by=owner)

    def secret():
        link(token := new_token())
        return token if name == "sharing:open" else teams.invite(team, owner, Role.VIEWER)

    def colleague():
        user = User.objects.create_user(f"{new_token()}@example.org", name=project.name)
        return team.memberships.create(user=user, role=Role.VIEWER).pk

    makers = {
        "project_id": lambda: project.pk,
        "team_id": lambda: team.pk,
        "section": lambda: section,
        "record_id": lambda: project.record_id(section, RECORDS[section]),
        "revision_id": lambda: project.revisions.first().pk,
        "version_id": lambda: (
            history.name_version(project, owner, project.name) or project.named_versions.get().pk
        ),
        "link_id": lambda: link(new_token()).pk,
        "comment_id": lambda: (
            project.comments.create(section="buildups", key="floor", user=owner, text=project.name).pk
        ),
        "invitation_id": lambda: teams.find_invitation(teams.invite(team, owner, Role.VIEWER)).pk,
        "member_id": colleague,
        "token_id": lambda: tokens.issue(owner, project.name, False) and owner.api_tokens.get().pk,
        "material_id": lambda: private_material(project, "board").pk,
        "report_id": lambda: (
            project.reports.create(number=1, project_version=1, design_file="{}", pdf=b"%PDF").pk
        ),
        "token": secret,
        "uidb64": lambda: "MQ",
    }
    for app in APPS:
        if name in app.ROUTES and hasattr(app, "ids"):
            makers |= app.ids(project, owner)
    return {argument: makers[argument]() for argument in re.findall(r"(\w+)>", pattern)}


def load_examples_for(name):
    """A server has them from its start. Without them, these routes would write them on a GET."""
    if name in ("projects:example", "projects:small-example"):
        example.load()


@pytest.fixture
def project(team, owner):
    return store.create(team, owner, example.design().changed(name=SECRET))


@pytest.fixture
def outsider(member):
    return member("Outsider", None)


@pytest.fixture
def people(owner, member, outsider, project):
    users = {"owner": owner, "editor": member("Editor", Role.EDITOR), "viewer": member("Viewer", Role.VIEWER)}
    clients = {who: Client() for who in sorted(ANYONE)}
    for who, user in (users | {"outsider": outsider}).items():
        clients[who].force_login(user)
    project.links.create(digest=digest("opened"), label="The client", created_by=owner)
    clients["link holder"].get(reverse("sharing:open", args=["opened"]))
    return clients


@contextlib.contextmanager
def attempt(client, method, address, data=None, **options):
    """A request that is taken back afterwards. The response lists the `writes` that it made."""
    cookies = copy.deepcopy(client.cookies)
    with transaction.atomic():
        with recorded_statements() as statements:
            response = getattr(client, method)(address, data, **options)
        written = (
            re.match(r'(?:INSERT (?:OR IGNORE )?INTO|UPDATE|DELETE FROM) "(\w+)"', sql)
            for sql, *_ in statements
        )
        response.writes = {found[1] for found in written if found} - {
            "django_session",
            "accounts_ratecounter",
        }
        response.shown = response.getvalue().decode(errors="replace")
        yield response
        transaction.set_rollback(True)
    client.cookies = cookies


def is_refused(response):
    to_login = response.get("Location", "").startswith(f"{reverse('accounts:login')}?next=")
    return to_login or response.status_code in (403, 404)


def test_the_matrix_has_every_route():
    assert ROUTES.keys() == PATTERNS.keys()


@pytest.mark.parametrize("name", ROUTES)
def test_a_route_lets_in_just_those_it_should(name, people, project, owner):
    load_examples_for(name)
    address = reverse(name, kwargs=ids_of(name, project, owner)) + QUERIES.get(name, "")
    for method, allowed in zip(("get", "post", "put"), (*ROUTES[name], None), strict=True):
        for who, client in people.items():
            with attempt(client, method, address, {}) as response:
                case = f"{method} as {who}: {response.status_code}"
                if allowed is None:
                    assert response.status_code == 405 or (who not in USERS and is_refused(response)), case
                else:
                    assert is_refused(response) == (who not in allowed), case
                    # An empty form may be a bad request; a page never is.
                    assert response.status_code in (200, 302, 403, 404) + (400,) * (method == "post"), case
                if method == "get" or who not in (allowed or ()):
                    assert not response.writes, case
                if who not in READERS:
                    assert SECRET not in response.shown, case
            if who not in (allowed or ANYONE):
                with attempt(client, method, address, {}, headers={"HX-Request": "true"}) as fragment:
                    assert is_refused(fragment), f"{case}, through htmx"


@pytest.mark.parametrize("name", [name for name, (_, post) in ROUTES.items() if post])
def test_a_post_without_its_csrf_token_is_refused(name, project, owner):
    client = Client(enforce_csrf_checks=True)
    client.force_login(owner)
    assert client.post(reverse(name, kwargs=ids_of(name, project, owner))).status_code == 403


@pytest.mark.parametrize("name", ROUTES)
def test_another_teams_ids_lead_nowhere(name, client, project, owner, outsider):
    """The outsider owns a project too, and from there names the first team's things."""
    load_examples_for(name)
    own = ids_of(name, outsider.welcome().projects.get(), outsider)
    theirs = ids_of(name, project, owner)
    material = private_material(project, "screed")
    client.force_login(outsider)
    form = {
        "team": project.team_id,
        "project": project.pk,
        "name": "Mine",
        "country": "AT",
        "building": "flats",
    }
    form |= {"user": owner.pk, "role": Role.OWNER.value, "tested": material.key, **theirs}

    def their_things():
        rows = (project.team.projects, project.team.memberships, project.links, project.named_versions)
        return [list(each.order_by("pk").values()) for each in rows]

    before = their_things()
    for method, allowed in zip(("get", "post"), ROUTES[name], strict=True):
        if allowed is None:
            continue
        with attempt(client, method, reverse(name, kwargs=own), form) as response:
            assert (SECRET in response.shown, their_things()) == (False, before)
        for argument in (each for each in own if each.endswith("_id")):
            mixed = reverse(name, kwargs=own | {argument: theirs[argument]}) + QUERIES.get(name, "")
            with attempt(client, method, mixed, {}) as response:
                assert (response.status_code, response.writes) == (404, set()), argument


def test_another_teams_material_cannot_be_put_into_a_layer(client, project, outsider):
    own, action = outsider.welcome().projects.get(), "add:" + private_material(project, "board").key
    client.force_login(outsider)
    assert SECRET not in post_live(client, own.record_url("buildups", "floor"), action=action).text
    assert saved(own) == example.design()
    post_live(client, own.record_url("buildups", "floor"), action="add:" + private_material(own, "board").key)
    assert saved(own) != example.design()


def test_the_admin_site_is_closed_to_everyone_in_a_team(people):
    for client in people.values():
        for address in (
            "/admin/",
            "/admin/accounts/user/",
            reverse("admin:catalogue_import"),
            reverse("admin:catalogue_export"),
        ):
            assert client.get(address)["Location"].startswith("/admin/login/")
