"""One page edits a material, and its other addresses lead there."""

import pytest
from django.contrib.auth.models import Permission

from cltweb.catalogue.models import MaterialEntry
from tests.catalogue_editor import MATERIAL_FORM

ADMIN = "/admin/catalogue/materialentry/"


def path_reached(client, address):
    return client.get(address, follow=True).request["PATH_INFO"]


def test_the_admins_addresses_lead_to_the_page(client, keeper):
    osb = MaterialEntry.objects.get(key="osb").pk
    assert path_reached(client, f"{ADMIN}add/") == "/catalogue/materials/new/"
    assert path_reached(client, f"{ADMIN}{osb}/change/") == f"/catalogue/materials/{osb}/"
    assert client.get(f"{ADMIN}nothing/change/").status_code == 404


def test_a_teams_other_addresses_save_a_post_and_lead_to_the_page(owner_client, team, catalogue):
    other, page = f"/teams/{team.pk}/materials/", f"/teams/{team.pk}/library/materials/"
    assert owner_client.post(f"{other}new/", MATERIAL_FORM).url == "/materials/"
    entry = team.materials.get()
    owner_client.post(f"{other}{entry.pk}/", MATERIAL_FORM | {"title": "Panel", "withdrawn": "on"})
    assert team.materials.values_list("name", "retired").get() == ("Panel", True)
    assert path_reached(owner_client, f"{other}new/") == f"{page}new/"
    assert path_reached(owner_client, f"{other}{entry.pk}/") == f"{page}{entry.pk}/"


def test_the_admin_does_not_reach_a_teams_material(client, keeper, team):
    entry = MaterialEntry.objects.create(team=team, key="own@1", data={})
    assert client.post(f"{ADMIN}{entry.pk}/change/", MATERIAL_FORM).status_code == 404


@pytest.mark.parametrize(
    ("action", "add", "change"), [("add", 200, 403), ("change", 403, 200), ("view", 403, 403)]
)
def test_adding_and_changing_each_take_their_own_permission(client, keeper, action, add, change):
    keeper.groups.clear()
    keeper.user_permissions.add(Permission.objects.get(codename=f"{action}_materialentry"))
    osb = MaterialEntry.objects.get(key="osb").pk
    expected = {
        f"{ADMIN}add/": add,
        "/catalogue/materials/new/": add,
        f"{ADMIN}{osb}/change/": change,
        f"/catalogue/materials/{osb}/": change,
    }
    for address, status in expected.items():
        assert client.get(address, follow=True).status_code == status, address
    for address in (f"{ADMIN}add/", f"{ADMIN}{osb}/change/"):
        assert client.post(address, MATERIAL_FORM, follow=True).status_code == expected[address], address


def test_saving_can_lead_to_another_new_material_or_stay(client, keeper):
    new = "/catalogue/materials/new/"
    assert client.post(new, MATERIAL_FORM | {"_addanother": ""}).url == new
    stayed = client.post(new, MATERIAL_FORM | {"title": "Panel", "_continue": ""})
    assert stayed.url == f"/catalogue/materials/{MaterialEntry.objects.get(key='panel').pk}/"


@pytest.mark.parametrize(
    "elsewhere", ["https://example.org/", "//example.org/", "javascript:void(0)", "home"]
)
def test_the_page_returns_only_to_a_path_of_this_site(client, keeper, elsewhere):
    reply = client.post(f"/catalogue/materials/new/?next={elsewhere}", MATERIAL_FORM)
    assert reply.url == "/catalogue/materials/"
