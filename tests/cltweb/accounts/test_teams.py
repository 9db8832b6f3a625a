import re

import pytest
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from cltweb.accounts.models import Role
from tests.conftest import PASSWORD


@pytest.fixture
def post(owner_client, team):
    def post_(route, *ids, **data):
        return owner_client.post(reverse(f"accounts:{route}", args=[team.pk, *ids]), data, follow=True)

    return post_


@pytest.fixture
def link(post):
    return re.search(r"/invitations/[\w-]{30,}/", post("invite", role=Role.EDITOR.value).text)[0]


def roles(team):
    return {each.user.name: each.role for each in team.memberships.all()}


def join(link, name):
    return Client().post(link, {"name": name, "email": f"{name}@example.org", "password": PASSWORD})


def test_an_invitation_lets_one_person_in_even_where_sign_up_is_closed(link, team, settings):
    settings.OPEN_SIGNUP = False
    assert (join(link, "Ada").status_code, join(link, "Bob").status_code) == (302, 404)
    assert roles(team) == {"Owner": Role.OWNER, "Ada": Role.EDITOR}


def test_an_expired_invitation_lets_nobody_in(link, team):
    team.invitations.update(expires=timezone.now())
    assert join(link, "Ada").status_code == 404


def test_a_barred_owners_invitation_lets_nobody_in(link, owner):
    owner.is_active = False
    owner.save()
    assert join(link, "Ada").status_code == 404


@pytest.mark.parametrize(("had", "has"), [(Role.VIEWER, Role.EDITOR), (Role.OWNER, Role.OWNER)])
def test_an_invitation_raises_a_members_role_and_never_lowers_it(link, team, member, had, has):
    browser = Client()
    browser.force_login(member("Ada", had))
    browser.post(link)
    assert roles(team)["Ada"] == has


def test_a_withdrawn_invitation_lets_nobody_in(link, team, post):
    post("withdraw", team.invitations.get().pk)
    assert join(link, "Ada").status_code == 404


def test_an_invitation_is_mailed_where_mail_is_set(post, settings, mailoutbox):
    settings.MAIL_IS_SET = True
    page = post("invite", role=Role.VIEWER.value, email="ada@example.org").text
    (mail,) = mailoutbox
    assert (mail.to, re.search(r"http\S+", mail.body)[0] in page) == (["ada@example.org"], True)


def test_the_last_owner_can_leave_only_after_handing_over(post, team, member, link):
    assert "needs an owner" in post("leave").text
    post("hand-over", member("Ada", Role.VIEWER).memberships.get().pk)
    assert roles(team) == {"Owner": Role.EDITOR, "Ada": Role.OWNER}
    post("leave")
    assert roles(team) == {"Ada": Role.OWNER}
    assert join(link, "Bob").status_code == 404  # a former owner's invitations went with the role


def test_a_team_is_not_left_to_an_owner_who_is_barred(post, member):
    ada = member("Ada", Role.OWNER)
    ada.is_active = False
    ada.save()
    assert "needs an owner" in post("leave").text


def test_a_new_role_or_a_removal_applies_at_once(post, member, project):
    ada, browser = member("Ada", Role.VIEWER), Client()
    browser.force_login(ada)
    place, for_editors = ada.memberships.get().pk, reverse("sharing:links", args=[project.pk])
    statuses = [browser.get(for_editors).status_code]
    for route in ("role", "remove"):
        post(route, place, role=Role.EDITOR.value)
        statuses.append(browser.get(for_editors).status_code)
    assert statuses == [403, 200, 404]


def test_a_team_with_projects_cannot_be_deleted(post, project):
    assert "cannot be deleted" in post("delete-team").text
