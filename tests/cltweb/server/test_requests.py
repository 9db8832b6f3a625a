import logging

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError
from django.test import Client
from django.urls import reverse

from cltweb.accounts.models import Role
from cltweb.accounts.tokens import new_token
from cltweb.projects.models import Project
from cltweb.server.logs import Formatter

pytestmark = pytest.mark.django_db


@pytest.fixture
def broken_database(monkeypatch):
    def fail(*arguments):
        raise OperationalError("the cable is out")

    return lambda: monkeypatch.setattr("django.db.backends.utils.CursorWrapper.execute", fail)


@pytest.mark.parametrize(
    ("proxies", "header", "expected"),
    [
        (0, "192.0.2.1", "127.0.0.1"),
        (1, "192.0.2.1", "192.0.2.1"),
        (1, "198.51.100.9, 192.0.2.1", "192.0.2.1"),
        (2, "198.51.100.9, 192.0.2.1, 203.0.113.5", "192.0.2.1"),
        (1, "192.0.2.1:51234", "192.0.2.1"),
        (1, "[2001:db8::1]:51234", "2001:db8::1"),
        (1, "2001:db8::1", "2001:db8::1"),
        (2, "192.0.2.1", "127.0.0.1"),
        (1, "unknown", "127.0.0.1"),
    ],
)
def test_only_our_own_proxies_can_say_who_the_client_is(client, settings, proxies, header, expected):
    settings.PROXIES = proxies
    response = client.get("/health", headers={"X-Forwarded-For": header})
    assert response.wsgi_request.META["REMOTE_ADDR"] == expected


def test_the_health_route_follows_the_database_and_needs_no_https(
    client, settings, broken_database, monkeypatch
):
    settings.SECURE_SSL_REDIRECT = True
    assert client.get("/").status_code == 301
    assert client.get("/health").json() == {"status": "ok"}
    broken_database()
    status = client.get("/health").status_code
    monkeypatch.undo()
    assert status == 503


def test_the_page_for_a_fault_needs_no_database_and_tells_nothing_of_the_fault(
    owner, broken_database, monkeypatch
):
    client = Client(raise_request_exception=False)
    client.force_login(owner)
    broken_database()
    response = client.get(reverse("projects:list"))
    monkeypatch.undo()
    assert response.status_code == 500
    assert "<h1>Something went wrong</h1>" in response.text
    assert "cable" not in response.text


def test_an_error_comes_as_a_page_a_sentence_or_json(client):
    page, sentence = client.get("/nowhere/"), client.get("/nowhere/", headers={"HX-Request": "true"})
    data = client.get("/api/v1/nowhere")
    assert {page.status_code, sentence.status_code, data.status_code} == {404}
    assert sentence["Content-Type"].startswith("text/plain")
    assert f"<p>{sentence.text}</p>" in page.text
    assert data.json() == {"errors": [{"path": [], "message": sentence.text}]}


def test_a_stale_form_is_told_to_reload():
    response = Client(enforce_csrf_checks=True).post(reverse("accounts:login"))
    assert (response.status_code, "reload and try again" in response.text) == (403, True)


def test_an_unknown_host_name_points_to_its_setting(client):
    response = client.get("/", headers={"Host": "other.example.org"})
    assert (response.status_code, "CLTWEB_HOSTS" in response.text) == (400, True)


def test_an_oversized_upload_is_refused_unread(owner_client, team, settings):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 2**20
    upload = SimpleUploadedFile("big.json", b'{"format": "cltweb-design/1"}' + b" " * 2**20)
    response = owner_client.post(reverse("projects:import"), {"team": team.pk, "file": upload})
    assert (response.status_code, "at most 1 MB" in response.text) == (413, True)
    assert len(response.wsgi_request.environ["wsgi.input"]) > 2**20
    assert not Project.objects.exists()


def test_a_form_with_too_many_fields_is_told_the_limit(client):
    response = client.post(reverse("accounts:login"), "a=1&" * 3001, "application/x-www-form-urlencoded")
    assert (response.status_code, "at most 3000 fields" in response.text) == (400, True)


@pytest.mark.parametrize("address", ["/projects/?q=a%00b", "/a%00b/"])
def test_a_nul_in_the_address_never_reaches_the_database(owner_client, address):
    assert owner_client.get(address).status_code == 400


def test_the_log_names_requests_and_projects_but_no_link_token(client, project, caplog):
    token = new_token()
    with caplog.at_level(logging.INFO):
        for address in (f"/invitations/{token}/", f"/shared/{token}/", f"/login/?next=/shared/{token}/"):
            client.get(address)
        client.get(f"/projects/{project.pk}/export/")
        client.get("/one%0Atwo/")
    lines = [Formatter().format(record) for record in caplog.records]
    assert any("GET /invitations/[hidden]/" in line for line in lines)
    assert any(f"GET /projects/{project.pk}/export/ 302" in line for line in lines)
    assert not any(token in line or "\n" in line for line in lines)


def test_a_refused_request_is_logged_in_one_line_with_its_reason(client, member, project, caplog):
    client.force_login(member("Viewer", Role.VIEWER))
    assert client.post(f"/projects/{project.pk}/delete/").status_code == 403
    [line] = [Formatter().format(record) for record in caplog.records if record.levelname == "WARNING"]
    assert line.endswith("/delete/ (Your role in this project does not allow that.)")
    assert "\n" not in line
