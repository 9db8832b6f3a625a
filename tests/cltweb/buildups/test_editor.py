import dataclasses
import re

import pytest
from django.test import Client
from django.urls import reverse

from acoustics.elements.buildup import Measured
from cltweb.accounts.models import Role
from cltweb.buildups import starting_points
from cltweb.buildups.assemblies import ASSEMBLIES
from cltweb.catalogue.models import MaterialEntry
from cltweb.projects import example, store
from cltweb.projects.models import Project
from tests.helpers import figures, hidden_fields, post_live, saved

SCREED, CLT = "number:layers.1.thickness_mm", "number:layers.5.thickness_mm"
ORIGINAL = example.design().buildups["floor"]


@pytest.fixture
def address(project, catalogue):
    return project.record_url("buildups", "floor")


@pytest.fixture
def teammate(member):
    client = Client()
    client.force_login(member("Teammate", Role.EDITOR))
    return client


def layers(project):
    return saved(project).buildups["floor"].layers


def error_at(response, path):
    return re.search(rf'id="live-{path}-error">([^<]*)<', response.text)[1]


def test_the_editor_draws_both_spectra_with_their_reference_curves(owner_client, address):
    names = [[trace.name for trace in figure.data] for figure in figures(owner_client.get(address))]
    assert len(names) == 2
    assert all("Reference curve" in traces for traces in names)


@pytest.mark.parametrize(("typed", "value"), [("72,5", 72.5), ("72.5", 72.5), (" 80 ", 80), ("70,", 70)])
def test_a_typed_thickness_is_saved_and_answered_with_a_fragment(
    owner_client, project, address, typed, value
):
    response = post_live(owner_client, address, {SCREED: typed})
    assert layers(project)[1].thickness_mm == value
    assert response.text.strip().startswith("<form")


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("0", "Must be more than 0."),
        ("-5", "Must be more than 0."),
        ("99999", "Must be from 1 to 500 mm for cement-screed."),
        ("thick", "Must be a number, such as 12,5, or a length, such as 6 cm or 5/8&quot;."),
        ("nan", "Must be a number, such as 12,5, or a length, such as 6 cm or 5/8&quot;."),
        ("", "Is required."),
    ],
)
def test_a_bad_value_stays_in_its_field_while_a_good_one_is_saved(
    owner_client, project, address, typed, message
):
    response = post_live(owner_client, address, {SCREED: typed, CLT: "200"})
    assert error_at(response, "layers.1.thickness_mm") == message
    assert re.search(rf'name="{SCREED}"[^>]* value="{typed}"', response.text)
    assert (layers(project)[1].thickness_mm, layers(project)[5].thickness_mm) == (65, 200)


def test_refused_text_follows_its_layer_when_the_layers_move(owner_client, address):
    response = post_live(owner_client, address, {SCREED: "thick"}, "up:layers.1")
    assert error_at(response, "layers.0.thickness_mm").startswith("Must be a number")


def test_layers_are_added_moved_changed_and_removed(owner_client, project, address):
    post_live(owner_client, address, {"insert_at": "1"}, "add:foam-underlay")
    post_live(owner_client, address, action="down:layers.4")
    post_live(owner_client, address, action="move:8:0")
    post_live(owner_client, address, action="remove:layers.0")
    post_live(owner_client, address, action="material:layers.2:anhydrite-screed")
    post_live(owner_client, address, action="material:layers.7.fill:cellulose")
    assert [layer.material for layer in layers(project)] == [
        "parquet", "foam-underlay", "anhydrite-screed", "mineral-wool-impact-board",
        "chippings-loose", "eps-board", "clt", "cavity",
    ]  # fmt: skip
    assert (layers(project)[2].thickness_mm, layers(project)[7].fill.material) == (65, "cellulose")


def test_a_stated_stiffness_does_not_carry_over_to_another_material(owner_client, project, address):
    post_live(owner_client, address, action="material:layers.2:eps-impact-board")
    assert layers(project)[2].origin("dynamic_stiffness_MN_m3") == "assumed"


def test_the_last_layer_cannot_be_removed(owner_client, project, address):
    post_live(owner_client, address, action="template:floor-bare")
    assert "at least one layer" in post_live(owner_client, address, action="remove:layers.0").text
    assert [layer.material for layer in layers(project)] == ["clt"]


def test_a_floor_that_separates_stacked_rooms_cannot_become_a_wall(owner_client, project, address):
    assert "Living room" in error_at(post_live(owner_client, address, {"choice:use": "wall"}), "use")
    assert saved(project) == example.design()


@pytest.mark.parametrize(
    "action",
    [
        "add:unobtainium",
        "remove:layers.99",
        "remove:name",
        "up:",
        "material:name:clt",
        "template:x",
        "x",
        "clear:layers",
        "clear:use",
        "move:a:b",
        "material:layers.0.fill:clt",
        "material:layers.6.fill:cavity",
        "duplicate:layers.-1",
    ],
)
def test_a_senseless_action_changes_nothing(owner_client, project, address, action):
    assert post_live(owner_client, address, action=action).status_code in (200, 400)
    assert saved(project) == example.design()


@pytest.mark.parametrize("state", ["", "[]", "{", '{"use": "floor"}', '{"use": "floor", "layers": 3}'])
def test_a_damaged_state_changes_nothing(owner_client, project, address, state):
    assert post_live(owner_client, address, {"state": state, CLT: "200"}).status_code in (200, 400)
    assert saved(project) == example.design()


def test_the_later_of_two_editors_sees_the_change_and_keeps_what_they_typed(
    owner_client, teammate, project, address
):
    my_page = owner_client.get(address)
    post_live(teammate, address, {CLT: "200", SCREED: "70"})
    reply = post_live(owner_client, address, {SCREED: "80"}, after=my_page)
    assert "Teammate changed this" in reply.text
    assert "CLT: thickness 160 mm → 200 mm" in reply.text
    assert re.search(rf'name="{SCREED}"[^>]* value="80"', reply.text)
    assert layers(project)[1].thickness_mm == 70

    post_live(owner_client, address, action=re.search(r'"(keep-mine:\w+)"', reply.text)[1], after=reply)
    assert (layers(project)[1].thickness_mm, layers(project)[5].thickness_mm) == (80, 200)


def test_an_edit_follows_its_layer_when_a_teammate_has_removed_another(
    owner_client, teammate, project, address
):
    my_page = owner_client.get(address)
    post_live(teammate, address, action="remove:layers.0")
    reply = post_live(owner_client, address, {CLT: "200", SCREED: "thick"}, after=my_page)
    assert "together with a change by Teammate: removed 10 mm Parquet" in reply.text
    assert [(layer.material, layer.thickness_mm) for layer in layers(project)[::4]] == [
        ("cement-screed", 65),
        ("clt", 200),
    ]
    assert re.search(r'name="number:layers.0.thickness_mm"[^>]* value="thick"', reply.text)


def test_edits_that_are_invalid_together_are_not_joined(owner_client, teammate, project, address):
    my_page = owner_client.get(address)
    post_live(teammate, address, {"number:layers.1.density_kg_m3": "2100"})
    reply = post_live(owner_client, address, {"number:layers.1.mass_kg_m2": "120"}, after=my_page)
    assert "Teammate changed this" in reply.text
    assert layers(project)[1].mass_kg_m2 is None


def test_a_step_back_keeps_a_teammates_change_and_is_refused_over_one(
    owner_client, teammate, project, address
):
    before = hidden_fields(owner_client.get(address))["state"]
    after = hidden_fields(post_live(owner_client, address, {CLT: "200"}))["state"]
    undo = f'step:{{"from":{after},"to":{before}}}'
    post_live(teammate, address, {SCREED: "80"})
    post_live(owner_client, address, action=undo)
    assert (layers(project)[1].thickness_mm, layers(project)[5].thickness_mm) == (80, 160)
    post_live(teammate, address, {CLT: "220"})
    assert "someone has changed the same thing" in post_live(owner_client, address, action=undo).text
    assert layers(project)[5].thickness_mm == 220


@pytest.mark.parametrize("step", ["", "[]", '{"from":1,"to":{}}', '{"from":{},"to":{"layers":[1]}}'])
def test_a_damaged_step_changes_nothing(owner_client, project, address, step):
    assert post_live(owner_client, address, action=f"step:{step}").status_code in (200, 400)
    assert saved(project) == example.design()


def test_my_layers_on_top_of_a_teammates_measurement_do_not_count_as_measured(
    owner_client, teammate, project, address
):
    my_page = owner_client.get(address)
    measurements = project.record_url("buildups", "floor", "buildups:measurements")
    post_live(teammate, measurements, {"number:measured.Rw": "80"})
    reply = post_live(owner_client, address, {CLT: "100"}, after=my_page)
    post_live(owner_client, address, action=re.search(r'"(keep-mine:\w+)"', reply.text)[1], after=reply)
    floor = saved(project).buildups["floor"]
    assert (floor.layers[5].thickness_mm, floor.tested_layers[5].thickness_mm) == (100, 160)


def keep_mine(client, address, reply):
    return post_live(client, address, action=re.search(r'"(keep-mine:\w+)"', reply.text)[1], after=reply)


def test_keeping_my_thickness_does_not_bring_back_a_layer_that_a_teammate_removed(
    owner_client, teammate, project, address
):
    my_page = owner_client.get(address)
    post_live(teammate, address, {CLT: "200"})
    post_live(teammate, address, action="remove:layers.0")
    keep_mine(owner_client, address, post_live(owner_client, address, {CLT: "180"}, after=my_page))
    assert (layers(project)[0].material, layers(project)[4].thickness_mm) == ("cement-screed", 180)


def test_my_layers_stand_where_both_edits_together_would_leave_none(owner_client, teammate, project, address):
    post_live(owner_client, address, action="template:floor-bare")
    my_page = post_live(owner_client, address, action="add:osb")
    first = layers(project)[0]
    post_live(teammate, address, action="remove:layers.0")
    keep_mine(
        owner_client, address, post_live(owner_client, address, action="remove:layers.1", after=my_page)
    )
    assert layers(project) == (first,)


def test_keeping_mine_does_not_overrule_a_change_made_after_the_notice(
    owner_client, teammate, project, address
):
    my_page = owner_client.get(address)
    post_live(teammate, address, {CLT: "200"})
    reply = post_live(owner_client, address, {CLT: "180"}, after=my_page)
    post_live(teammate, address, {CLT: "220"})
    again = post_live(
        owner_client, address, action=re.search(r'"(keep-mine:\w+)"', reply.text)[1], after=reply
    )
    assert "160 mm → 220 mm" in again.text
    assert layers(project)[5].thickness_mm == 220


def test_repeating_a_request_whose_reply_was_lost_is_no_conflict(owner_client, project, address):
    page = owner_client.get(address)
    post_live(owner_client, address, {CLT: "200"}, after=page)
    assert "started_from" not in hidden_fields(post_live(owner_client, address, {CLT: "200"}, after=page))


def test_editing_a_measured_buildup_takes_the_label_away_and_changing_back_returns_it(
    owner_client, project, owner, address
):
    tested = dataclasses.replace(ORIGINAL, measured=Measured(Rw=70))
    store.edit(project, owner, lambda design: design.with_record("buildups", "floor", tested))
    assert "dB, measured" in owner_client.get(address).text
    assert "dB, measured" not in post_live(owner_client, address, {CLT: "200"}).text
    assert "dB, measured" in post_live(owner_client, address, {CLT: "160"}).text


def test_a_catalogue_edit_is_offered_and_changes_nothing_until_applied(owner_client, project, address):
    assert "newer values" not in owner_client.get(address).text
    entry = MaterialEntry.objects.get(key="clt")
    old = entry.record.density_kg_m3
    entry.hold(dataclasses.replace(entry.record, density_kg_m3=520))
    entry.save()
    assert f"CLT: density {old:g} kg/m³ → 520 kg/m³" in owner_client.get(address).text
    assert layers(project)[5].density == old
    assert "newer values" not in post_live(owner_client, address, action="update").text
    assert layers(project)[5].density == 520


@pytest.mark.parametrize("template", starting_points.templates())
def test_every_template_opens_in_the_try_out(client, catalogue, template):
    assert figures(client.get(reverse("buildups:try"), {"template": template}))


def test_a_try_out_saves_nothing_and_can_be_kept_after_logging_in(client, catalogue, owner):
    reply = post_live(client, reverse("buildups:try"), {"number:layers.0.thickness_mm": "75"})
    assert not Project.objects.exists()
    client.post(reverse("buildups:carry"), hidden_fields(reply))
    client.force_login(owner)
    client.post(reverse("buildups:adopt"), {"project": ""})
    (buildup,) = saved(Project.objects.get()).buildups.values()
    assert buildup.layers[0].thickness_mm == 75


def test_the_picker_searches_and_offers_only_what_fits(client, catalogue):
    def offered(**query):
        return re.findall(r'data-action="[^"]*:([^":]+)"', client.get(reverse("buildups:picker"), query).text)

    assert offered(q="CEMENT screed") == ["cement-screed"]
    assert offered(q="", kind="cavity") == list(ASSEMBLIES)
    assert [offered(q=q)[0] for q in ("studs", "rubber", "paving")] == ["+studs", "rubber", "paving-slab"]
    assert "+joists" not in offered(path="layers.1.fill")
    assert "cellulose" in offered(path="layers.1.fill")
    assert "clt" not in offered(path="layers.1.fill")


def test_the_cached_parts_of_the_editor_follow_the_language_the_layers_and_the_role(
    owner_client, member, project, address
):
    english = owner_client.get(address).text
    german = owner_client.get(address, headers={"Accept-Language": "de"}).text
    for words in ("Sweep an input", "at the end", "for your", "Keep in the team’s library"):
        assert (words in english, words in german) == (True, False)
    viewer = Client()
    viewer.force_login(member("Viewer", Role.VIEWER))
    assert "Keep in the team’s library" not in viewer.get(address).text
    assert project.record_url("buildups", "floor", "options:sweep") in english
    other = next(key for key in saved(project).buildups if key != "floor")
    other_page = owner_client.get(project.record_url("buildups", other)).text
    assert project.record_url("buildups", other, "options:sweep") in other_page
    renamed = post_live(owner_client, address, {"text:layers.0.name": "Oak"})
    assert "before 1 Oak" in renamed.text
    assert '<option value="end" selected>' in post_live(owner_client, address, {"insert_at": "end"}).text
