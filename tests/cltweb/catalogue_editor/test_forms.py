import pytest
from django.urls import reverse

from acoustics.building.facade import Opening
from acoustics.materials import MATERIALS
from cltweb.accounts.models import Team
from cltweb.catalogue import openings, search, store
from cltweb.catalogue.models import JunctionEntry, OpeningEntry
from cltweb.catalogue_editor.tables import TABLES
from tests.catalogue_editor import PASTED
from tests.helpers import post_live, saved

WINDOW = {"title": "Quiet", "made_by": "Acme", "kind": "window", "origin": "declared", "source": "Sheet 4"}


def new(table, team=None):
    return (
        reverse("catalogue_editor:team-new", args=[team.pk, table])
        if team
        else reverse("catalogue_editor:new", args=[table])
    )


def test_every_table_has_its_list_and_its_form(client, keeper):
    for name in TABLES:
        assert client.get(reverse("catalogue_editor:list", args=[name])).status_code == 200
        assert client.get(new(name)).status_code == 200
    assert client.get(new("nothing")).status_code == 404


def test_a_team_has_no_rules_or_words_of_its_own(owner_client, team):
    assert [owner_client.get(new(name, team)).status_code for name in ("rules", "words")] == [404, 404]


def test_a_junction_takes_numbers_and_spectra_and_keeps_them_when_renamed(client, keeper):
    client.post(new("junctions"), {"title": "Bracket", "Ff": "21,5 dB", "Fd": PASTED, "source": "Report 1"})
    values = JunctionEntry.current()["bracket"].K_dB
    assert (values.Ff, values.Fd.mapping()["3150"], values.Df) == (21.5, 25.5, None)
    address = reverse("catalogue_editor:edit", args=["junctions", JunctionEntry.objects.get().pk])
    shown = client.get(address).context["form"].initial
    client.post(address, shown | {"title": "Angle", "withdrawn": ""})
    assert (JunctionEntry.current()["bracket"].name, JunctionEntry.current()["bracket"].K_dB) == (
        "Angle",
        values,
    )


@pytest.mark.parametrize(
    ("table", "typed", "field", "message"),
    [
        ("junctions", {"Ff": "high"}, "Ff", "must be a number"),
        ("junctions", {"Ff": "500"}, "Ff", "from -30 to 150"),
        ("junctions", {"Df": PASTED.rpartition("\n")[0]}, "Df", "3150"),
        ("junctions", {}, "__all__", "at least one"),
        ("openings", {}, "rating", "give a rating or a spectrum"),
        ("openings", {"rating": "35", "Ctr": "5"}, "Ctr", "at most 0"),
        ("openings", {"rating": "35", "bands": PASTED}, "rating", "one or the other"),
        ("openings", {"rating": "35", "source": ""}, "source", "is required"),
    ],
)
def test_a_wrong_value_is_named_at_its_field(client, keeper, table, typed, field, message):
    assert message in client.post(new(table), WINDOW | typed).context["form"].errors[field][0]


def test_a_vent_is_kept_in_octaves(client, keeper):
    client.post(
        new("openings"), WINDOW | {"kind": "vent", "bands": "125 30\n250 35\n500 40\n1000 45\n2000 46"}
    )
    assert openings.available(None)["acme-quiet"].Dne.mapping()["500"] == 40


def test_a_facade_picks_its_teams_window_and_keeps_its_own_size(owner_client, team, project, catalogue):
    owner_client.post(new("openings", team), WINDOW | {"rating": "41", "Ctr": "−4"})
    key, before = OpeningEntry.objects.get(team=team).key, saved(project).facades["north"].openings[0]
    assert key in owner_client.get(reverse("facades:products", args=[project.pk])).text
    page = post_live(owner_client, project.record_url("facades", "north"), action=f"product:0:{key}")
    wanted = Opening(name="Acme Quiet", Rw=41, Ctr=-4, area_m2=before.area_m2, count=before.count)
    assert saved(project).facades["north"].openings[0] == wanted
    assert 'id="assumed-products" hidden' in page.text
    assert key not in openings.available(None) | openings.available(Team.objects.create(name="Rivals"))


def test_a_pair_picks_a_generic_door_and_says_what_must_be_specified(owner_client, project, catalogue):
    address = project.record_url("pairs", "horizontal")
    post_live(owner_client, address, action="door:")
    page = post_live(owner_client, address, action="product:0:door-entrance")
    (door,) = saved(project).pairs["horizontal"].openings
    assert (door.Rw, openings.is_assumed(door)) == (37, True)
    assert 'id="assumed-products" >' in page.text
    assert "no longer in the catalogue" in post_live(owner_client, address, action="product:0:gone").text


def test_an_admins_word_is_added_to_the_built_in_ones(client, keeper):
    listed = list(map(search.candidate, MATERIALS.values()))
    assert search.find("sádrokarton", listed) == []
    client.post(new("words"), {"finds": "gypsum-board", "words": "Sádrokarton, placo\nDRYWALL"})
    for typed in ("sadrokarton", "placo", "plasterboard"):
        assert search.find(typed, listed)[0] == "gypsum-board"


def test_a_teams_table_has_a_limit(owner_client, team, monkeypatch):
    monkeypatch.setattr(store, "MAX_IN_TEAM", 1)
    owner_client.post(new("openings", team), WINDOW | {"rating": "41"})
    assert "can have 1 of these" in owner_client.post(new("openings", team), WINDOW | {"rating": "42"}).text


def test_a_pair_takes_its_teams_own_door_and_junction(owner_client, team, project, catalogue):
    owner_client.post(new("openings", team), WINDOW | {"kind": "door", "rating": "41"})
    owner_client.post(new("junctions", team), {"title": "Our bracket", "Ff": "23", "source": "Report 1"})
    address = project.record_url("pairs", "horizontal")
    assert "Our bracket" in owner_client.get(project.record_url("pairs", "horizontal", "pairs:measured")).text
    door, junction = (table.objects.get(team=team).key for table in (OpeningEntry, JunctionEntry))
    for action in ("door:", f"product:0:{door}", f"catalogue:flanks.0:{junction}"):
        post_live(owner_client, address, action=action)
    pair = saved(project).pairs["horizontal"]
    assert (pair.openings[0].Rw, pair.flanks[0].K_dB.Ff) == (41, 23)
    assert JunctionEntry.current() == {}
