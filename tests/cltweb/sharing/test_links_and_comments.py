import re

import pytest
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from cltweb.accounts.models import Role
from cltweb.projects import example, store

HTMX = {"HX-Request": "true"}


@pytest.fixture
def link(owner_client, project):
    made = owner_client.post(reverse("sharing:links", args=[project.pk]), {"label": "The client"})
    return re.search(r"/shared/[\w-]+/", made.text)[0]


def comment_address(project):
    return reverse("sharing:comment", args=[project.pk, "buildups", project.record_id("buildups", "floor")])


def test_a_link_opens_its_own_project_alone_until_it_is_revoked(owner_client, project, link, team, owner):
    other, visitor = store.create(team, owner, example.design()), Client()
    assert "Read-only" in visitor.get(link, follow=True).text
    assert visitor.get(other.get_absolute_url()).status_code == 302
    assert link.split("/")[2] not in str(project.links.values().get())
    owner_client.post(reverse("sharing:revoke", args=[project.pk, project.links.get().pk]))
    assert (visitor.get(project.get_absolute_url()).status_code, visitor.get(link).status_code) == (302, 404)


def test_the_link_of_a_deleted_project_opens_nothing(project, link, owner):
    store.set_deleted(project, owner, timezone.now())
    assert Client().get(link).status_code == 404


def test_a_viewers_comment_is_text_that_the_team_sees_and_a_client_does_not(
    owner_client, project, link, member
):
    viewer, visitor, editor = Client(), Client(), project.record_url("buildups", "floor")
    viewer.force_login(member("Vera", Role.VIEWER))
    viewer.post(comment_address(project), {"text": "<i>Too heavy</i>\r\nfor the span"})
    assert "&lt;i&gt;Too heavy&lt;/i&gt;<br>for the span" in owner_client.get(editor).text
    assert "Too heavy" not in owner_client.get(project.record_url("buildups", "party")).text
    visitor.get(link)
    page = visitor.get(editor)
    assert (page.status_code, "Too heavy" in page.text, "Vera" in page.text) == (200, False, False)


def test_a_comment_that_is_too_long_stays_in_its_field(owner_client, project):
    reply = owner_client.post(comment_address(project), {"text": "x" * 2001}, headers=HTMX).text
    assert ("at most 2000" in reply, "x" * 2001 in reply, project.comments.count()) == (True, True, 0)


def test_its_author_can_delete_a_comment(client, project, member):
    client.force_login(member("Vera", Role.VIEWER))
    assert "Never mind" in client.post(comment_address(project), {"text": "Never mind"}, headers=HTMX).text
    client.post(reverse("sharing:delete-comment", args=[project.pk, project.comments.get().pk]))
    assert not project.comments.exists()
