import pytest
from django.urls import reverse

from acoustics.design.file import read_design
from cltweb.projects import example, store
from cltweb.sharing import history
from tests.helpers import post_live, saved

SCREED, PANEL = 1, 5  # places in the example's floor, 65 and 160 mm thick


def thickness(project, layer):
    return saved(project).buildups["floor"].layers[layer].thickness_mm


@pytest.fixture
def type_in(owner_client, project):
    def type_(layer, *values):
        """One entry of the history, which the next call does not continue."""
        for value in values:
            fields = {f"number:layers.{layer}.thickness_mm": str(value)}
            post_live(owner_client, project.record_url("buildups", "floor"), fields)
        project.revisions.update(typed=False)
        return project.revisions.first()

    return type_


@pytest.fixture
def post(owner_client, project):
    def post_(route, *row, **data):
        address = reverse(f"sharing:{route}", args=[project.pk, *(each.pk for each in row)])
        return owner_client.post(address, data, follow=True)

    return post_


def test_a_burst_of_typing_is_one_entry_in_words(owner_client, project, type_in):
    type_in(SCREED, 7, 70, 80)
    page = owner_client.get(reverse("sharing:history", args=[project.pk])).text
    assert page.count("thickness") == 1
    assert all(words in page for words in ("thickness 65 mm → 80 mm", "Separating floor", "Owner ·"))


def test_an_undo_keeps_later_changes_and_can_itself_be_undone(project, type_in, post):
    screed = type_in(SCREED, 80)
    type_in(PANEL, 200)
    post("undo", screed)
    assert (thickness(project, SCREED), thickness(project, PANEL)) == (65, 200)
    assert "undone already" in post("undo", screed).text
    post("undo", project.revisions.first())
    assert thickness(project, SCREED) == 80


def test_an_undo_never_overwrites_a_later_change_of_the_same_value(project, type_in, post):
    first = type_in(SCREED, 80)
    type_in(SCREED, 90)
    assert "was changed again since" in post("undo", first).text
    assert thickness(project, SCREED) == 90


def test_an_undo_follows_its_layer_when_another_was_removed_since(project, owner, type_in, post):
    panel = type_in(PANEL, 200)
    floor = saved(project).buildups["floor"]
    bare = floor.with_layers(floor.layers[1:])
    store.edit(project, owner, lambda design: design.with_record("buildups", "floor", bare))
    post("undo", panel)
    assert saved(project).buildups["floor"].layers == example.design().buildups["floor"].layers[1:]


def test_a_deletion_is_undone_unless_what_it_needs_is_gone_too(project, owner, post):
    pair = store.edit(project, owner, lambda design: design.with_record("pairs", "horizontal", None))
    room = store.edit(project, owner, lambda design: design.with_record("rooms", "next-door", None))
    assert "cannot be undone now" in post("undo", pair).text
    post("undo", room)
    post("undo", pair)
    assert saved(project) == example.design()


def test_going_back_shows_its_effect_and_then_gives_the_design_of_that_time(
    owner_client, project, owner, type_in, post
):
    then = type_in(SCREED, 80)
    expected = saved(project)
    type_in(SCREED, 90)
    type_in(SCREED, 100)
    store.edit(project, owner, lambda design: design.changed(country="DE", facades={}))
    assert "100 mm → 80 mm" in owner_client.get(reverse("sharing:revision", args=[project.pk, then.pk])).text
    post("revision", then, seen=project.version)
    assert saved(project) == expected


def test_a_named_version_is_exported_and_restored_but_not_over_an_unseen_change(
    owner_client, project, type_in, post
):
    assert "&lt;b&gt;Tender" in post("history", name="<b>Tender").text
    version = project.named_versions.get()
    seen = type_in(SCREED, 80).version
    newest = type_in(PANEL, 200).version
    exported = owner_client.get(reverse("sharing:export-version", args=[project.pk, version.pk]))
    assert read_design(exported.getvalue()) == example.design()
    assert "has changed meanwhile" in post("version", version, seen=seen).text
    assert thickness(project, PANEL) == 200
    post("version", version, seen=newest)
    assert saved(project) == example.design()


def test_named_versions_are_limited_until_one_is_deleted(project, post, monkeypatch):
    monkeypatch.setattr(history, "MAX_NAMED_VERSIONS", 1)
    post("history", name="First")
    assert "Delete one first" in post("history", name="Second").text
    post("delete-version", project.named_versions.get())
    post("history", name="Third")
    assert project.named_versions.get().name == "Third"
