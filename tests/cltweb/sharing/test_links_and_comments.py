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


def test_a_replaced_link_shuts_the_old_one_out(owner_client, project, link):
    holder = Client()
    holder.get(link)
    page = owner_client.post(reverse("sharing:replace-link", args=[project.pk, project.links.get().pk]))
    assert "Read-only" in Client().get(re.search(r"/shared/[\w-]+/", page.text)[0], follow=True).text
    assert (holder.get(project.get_absolute_url()).status_code, holder.get(link).status_code) == (302, 404)
    assert project.links.get().label == "The client"


@pytest.mark.parametrize(("section", "key"), [("buildups", "floor"), ("pairs", "vertical")])
def test_a_list_shows_a_comment_to_the_team_while_it_is_open(
    owner_client, project, owner, link, section, key
):
    comment = project.comments.create(section=section, key=key, user=owner, text='"><i>Heavy')
    listing, visitor = reverse(f"{section}:list", args=[project.pk]), Client()
    resolve = reverse("sharing:resolve-comment", args=[project.pk, comment.pk])
    visitor.get(link)
    assert "1 open comment" in owner_client.get(listing).text
    assert "<i>" not in owner_client.get(listing).text
    assert "Heavy" not in visitor.get(listing).text
    assert "resolved by Owner" in owner_client.post(resolve, headers=HTMX).text
    assert "open comment" not in owner_client.get(listing).text
    owner_client.post(resolve, {"reopen": "1"})
    assert "1 open comment" in owner_client.get(listing).text


def test_the_team_hears_who_changed_what_and_a_client_only_that_something_did(
    owner_client, project, owner, member, link
):
    address, visitor = f"{reverse('sharing:news', args=[project.pk])}?since={project.version}", Client()
    visitor.get(link)
    assert owner_client.get(address).json() == {"version": 1}
    store.edit(project, owner, lambda design: design.changed(margin_dB=3))
    assert owner_client.get(address).json()["own"]
    store.edit(project, member("Ada", Role.EDITOR), lambda design: design.changed(margin_dB=4))
    told = owner_client.get(address).json()
    assert (told["version"], told["own"]) == (3, False)
    assert told["text"] == "Project settings: changed by Ada."
    assert visitor.get(address).json()["text"] == "This project has changed."
