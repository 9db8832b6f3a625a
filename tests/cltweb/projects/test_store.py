import dataclasses
import json
from datetime import timedelta

import pytest
from django.db import transaction
from django.utils import timezone

from acoustics import materials
from acoustics.building.facade import Facade, Opening
from acoustics.building.rooms import Flank, Pair, Room
from acoustics.design.design import SECTIONS, Design
from acoustics.design.file import from_document, to_document
from acoustics.elements.buildup import Buildup
from acoustics.elements.layer import Layer
from acoustics.schema import InputError
from cltweb.accounts.models import Role
from cltweb.projects import example, models, store, tables
from tests.helpers import saved


def resize(height):
    def change(design):
        return design.with_record(
            "rooms", "lower", dataclasses.replace(design.rooms["lower"], height_m=height)
        )

    return change


@pytest.mark.parametrize(
    ("record", "model"),
    [
        (Design, models.Project),
        (Buildup, models.Buildup),
        (Layer, models.Layer),
        (Room, models.Room),
        (Pair, models.Pair),
        (Flank, models.Flank),
        (Facade, models.Facade),
        (Opening, models.Opening),
    ],
)
def test_every_field_of_a_record_has_its_column(record, model):
    lists = {*SECTIONS, "floorplan", "layers", "flanks", "openings"}
    assert {f.name for f in dataclasses.fields(record)} - lists == {c.name for c in tables.columns(model)}


def test_a_design_comes_back_from_the_tables_whole_and_in_order(project):
    assert saved(project) == example.design()
    assert list(saved(project).buildups) == ["floor", "external", "internal", "party"]


def test_an_exported_design_reads_back_equal(project):
    assert from_document(json.loads(json.dumps(to_document(saved(project))))) == example.design()


def test_a_later_change_of_a_built_in_material_leaves_saved_designs_alone(project, monkeypatch):
    before = saved(project).buildups["floor"].mass_kg_m2
    heavier = dataclasses.replace(materials.MATERIALS["clt"], density_kg_m3=900)
    monkeypatch.setitem(materials.MATERIALS, "clt", heavier)
    assert saved(project).buildups["floor"].mass_kg_m2 == before


def test_an_edit_is_saved_with_its_author_and_both_states(project, owner):
    revision = store.edit(project, owner, resize(3.0))
    (change,) = revision.changes
    assert (revision.user, change["before"]["height_m"], change["after"]["height_m"]) == (owner, 2.7, 3.0)
    assert saved(project).rooms["lower"].height_m == 3.0


def test_an_edit_that_changes_nothing_leaves_no_trace(project, owner):
    assert store.edit(project, owner, resize(2.7)) is None
    assert project.version == 1


def test_a_refused_edit_leaves_the_project_as_it_was(project, owner):
    with pytest.raises(InputError, match="unknown buildup 'floor'"):
        store.edit(project, owner, lambda design: design.with_record("buildups", "floor", None))
    assert saved(project) == example.design()


def test_an_edit_starts_from_the_newest_design_even_on_a_stale_instance(project, owner):
    stale = models.Project.objects.get(pk=project.pk)
    store.load(stale)
    store.edit(project, owner, resize(3.0))
    store.edit(stale, owner, lambda design: design.changed(name="Renamed"))
    assert (saved(project).name, saved(project).rooms["lower"].height_m) == ("Renamed", 3.0)


def test_a_burst_of_typing_is_one_entry_until_a_pause_or_another_author(project, owner, member):
    for height in (2, 2.8, 2.85):
        store.edit(project, owner, resize(height), typed=True)
    (change,) = project.revisions.first().changes
    assert (change["before"]["height_m"], change["after"]["height_m"]) == (2.7, 2.85)
    assert project.revisions.count() == 2

    project.revisions.update(time=timezone.now() - store.BURST - timedelta(seconds=1))
    store.edit(project, owner, resize(2.9), typed=True)
    store.edit(project, member("Editor", Role.EDITOR), resize(3), typed=True)
    assert project.revisions.count() == 4


def test_typing_that_ends_where_it_began_leaves_no_entry(project, owner):
    store.edit(project, owner, resize(2), typed=True)
    store.edit(project, owner, resize(2.7), typed=True)
    assert project.revisions.count() == 1


def test_records_with_the_same_name_get_different_ids(project, owner):
    room = Room(name="Küche / hall", length_m=3, width_m=3, height_m=3)
    assert [store.add(project, owner, "rooms", room) for _ in range(2)] == ["kuche-hall", "kuche-hall-2"]


def test_everything_can_be_removed_in_one_edit(project, owner):
    store.edit(project, owner, lambda design: Design(name="Empty"))
    assert saved(project) == Design(name="Empty")
    assert not models.Layer.objects.exists()


def test_the_example_loads_once(db):
    assert example.load().pk == example.load().pk
    assert [project.version for project in models.Project.objects.all()] == [1, 1]


def test_a_kept_design_is_never_served_for_another_state_of_the_project(project, owner):
    def fetched():
        return store.load(type(project).objects.get(pk=project.pk))

    with transaction.atomic():
        store.edit(project, owner, lambda design: design.changed(name="Taken back"), typed=True)
        assert fetched().name == "Taken back"
        transaction.set_rollback(True)
    # Another process then makes the same version number.
    type(project).objects.update(name="Theirs", version=2, changed=timezone.now())
    assert fetched().name == "Theirs"
