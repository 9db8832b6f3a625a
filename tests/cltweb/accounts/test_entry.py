import re

import pytest
from django.test import Client

from cltweb.accounts.models import User
from cltweb.accounts.views import entry
from tests.conftest import PASSWORD

pytestmark = pytest.mark.django_db

ADA = {"name": "Ada", "email": "Ada@Example.org", "password": PASSWORD}
NEW_PASSWORD = {"new_password1": "fir and beech", "new_password2": "fir and beech"}


def log_in(email="owner@example.org", password=PASSWORD, **options):
    return Client().post("/login/", {"username": email, "password": password}, **options).status_code


def test_signing_up_gives_a_team_with_the_example_and_one_account_however_the_email_is_spelt(client):
    assert "Graz" in client.post("/signup/", ADA, follow=True).text
    assert "already an account" in Client().post("/signup/", ADA | {"email": "ada@example.org"}).text
    assert log_in("ADA@example.org") == 302


def test_a_weak_password_makes_no_account(client):
    assert "too common" in client.post("/signup/", ADA | {"password": "password"}).text
    assert not User.objects.exists()


def test_open_sign_up_can_be_switched_off(client, settings):
    settings.OPEN_SIGNUP = False
    assert (client.post("/signup/", ADA).status_code, User.objects.exists()) == (403, False)


def test_sign_ups_from_one_address_are_limited(client):
    statuses = [client.post("/signup/").status_code for _ in range(entry.MAX_SIGNUPS_AN_HOUR + 1)]
    assert statuses[-2:] == [200, 429]


def test_guessing_locks_that_account_at_that_address_alone(owner, member, settings):
    for guess in range(settings.AXES_FAILURE_LIMIT):
        log_in("OWNER@example.org" if guess % 2 else "owner@example.org", "wrong")
    assert log_in() == 429
    assert (log_in(REMOTE_ADDR="192.0.2.1"), log_in(member("Vera", None).email)) == (302, 302)


def test_a_mailed_reset_link_works_once(client, owner, settings, mailoutbox):
    settings.MAIL_IS_SET = True
    for email in (owner.email, "nobody@example.org"):
        assert "has an account" in client.post("/password/reset/", {"email": email}, follow=True).text
    (mail,) = mailoutbox
    link = re.search(r"/password/reset/\S+", mail.body)[0]
    client.post(client.get(link)["Location"], NEW_PASSWORD)
    assert (log_in(), log_in(password="fir and beech")) == (200, 302)
    assert "new_password1" not in Client().get(link, follow=True).text


def test_without_mail_an_admin_makes_the_reset_link(client, owner):
    client.force_login(User.objects.create_superuser("admin@example.org", PASSWORD, name="Admin"))
    action = {"action": "make_reset_links", "_selected_action": owner.pk}
    link = re.search(
        r"/password/reset/[\w/-]+", client.post("/admin/accounts/user/", action, follow=True).text
    )[0]
    browser = Client()
    browser.post(browser.get(link)["Location"], NEW_PASSWORD)
    assert log_in(password="fir and beech") == 302


def test_changing_the_password_logs_out_other_browsers(owner_client, owner):
    other = Client()
    other.force_login(owner)
    owner_client.post("/password/", NEW_PASSWORD | {"old_password": PASSWORD})
    assert [each.get("/projects/").status_code for each in (owner_client, other)] == [200, 302]


def test_changing_the_email_needs_the_password(owner_client):
    form = {"name": "Owner", "email": "new@example.org"}
    assert "Enter your current password" in owner_client.post("/account/", form).text
    assert User.objects.get().email == "owner@example.org"
    owner_client.post("/account/", form | {"password": PASSWORD})
    assert User.objects.get().email == "new@example.org"
