import re

from django.test import Client
from django.urls import reverse

from cltweb.accounts.models import Role
from cltweb.api import tokens
from cltweb.api.models import Token

PAGE = "/account/tokens/"


def status_with(secret):
    return Client().get("/api/v1/projects", headers={"Authorization": f"Bearer {secret}"}).status_code


def test_a_token_is_shown_once_is_not_stored_and_works_until_it_is_revoked(owner_client):
    made = owner_client.post(PAGE, {"name": "<b>Revit</b>"})
    secret = re.search(r"cltweb_[\w-]+", made.text)[0]
    assert "no-store" in made["Cache-Control"]
    assert (status_with(secret), status_with(secret[:-1])) == (200, 401)
    page = owner_client.get(PAGE).text
    assert secret not in page + str(Token.objects.values().get())
    assert "&lt;b&gt;Revit" in page
    assert "Last used on" in page
    owner_client.post(reverse("api:revoke", args=[Token.objects.get().pk]))
    assert status_with(secret) == 401


def test_nobody_sees_or_revokes_anothers_token(owner_client, member):
    secret = tokens.issue(member("Editor", Role.EDITOR), "Their script", False)
    assert "Their script" not in owner_client.get(PAGE).text
    assert owner_client.post(reverse("api:revoke", args=[Token.objects.get().pk])).status_code == 404
    assert status_with(secret) == 200


def test_a_barred_users_tokens_stop_working(owner):
    secret = tokens.issue(owner, "Script", False)
    owner.is_active = False
    owner.save()
    assert status_with(secret) == 401


def test_a_token_needs_a_name_and_their_number_is_limited(owner_client, owner):
    assert "is required" in owner_client.post(PAGE, {"name": " "}).text
    for _ in range(tokens.MAX_TOKENS):
        tokens.issue(owner, "Script", False)
    assert "Revoke one first" in owner_client.post(PAGE, {"name": "One more"}).text
    assert Token.objects.count() == tokens.MAX_TOKENS


def test_a_users_tokens_share_one_allowance(script, owner, member, monkeypatch):
    monkeypatch.setattr(tokens, "MAX_API_REQUESTS_A_MINUTE", 2)
    replies = [script(owner).get("/api/v1/teams") for _ in range(3)]
    assert [reply.status_code for reply in replies] == [200, 200, 429]
    assert 0 < int(replies[2]["Retry-After"]) <= 60
    assert script(member("Editor", Role.EDITOR)).get("/api/v1/teams").status_code == 200
