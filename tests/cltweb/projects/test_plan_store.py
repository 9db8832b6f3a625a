"""A floor plan is stored room by room, and comes back as it was."""

from dataclasses import replace

import pytest

from acoustics import InputError, Storey
from cltweb.projects import example, store, words
from cltweb.sharing import history
from tests.helpers import saved


@pytest.fixture
def project(team, owner):
    return store.create(team, owner, example.block())


def rename(design):
    plan = design.floorplan
    room = replace(plan.storeys["ground"].rooms["a-hall"], name="Lobby")
    return design.changed(floorplan=plan.with_room("second", "a-hall", room))


def test_a_plan_comes_back_as_it_was_stored(project):
    assert saved(project) == example.block()


def test_an_edit_of_one_room_is_one_change_and_can_be_undone(project, owner):
    revision = store.edit(project, owner, rename)
    [change] = revision.changes
    assert (change["section"], change["key"]) == ("plan_rooms", "a-hall")
    assert words.subject(change, saved(project)) == "Room “Lobby”"
    assert saved(project).whole.rooms["a-hall@third"].name == "Lobby, Flat A · Third floor"
    history.undo(project, owner, revision)
    assert saved(project) == example.block()


def test_removing_the_plan_can_be_undone(project, owner):
    revision = store.edit(project, owner, lambda design: design.changed(floorplan=None))
    assert saved(project).floorplan is None
    history.undo(project, owner, revision)
    assert saved(project) == example.block()


def test_a_storey_is_not_undone_from_under_its_rooms(project, owner):
    def add_storey(design):
        storeys = design.floorplan.storeys | {"cellar": Storey(level_m=-3, height_m=2.4)}
        return design.changed(floorplan=replace(design.floorplan, storeys=storeys))

    def add_room(design):
        plan = design.floorplan
        return design.changed(
            floorplan=plan.with_room("cellar", "store", plan.storeys["ground"].rooms["stair"])
        )

    added = store.edit(project, owner, add_storey)
    store.edit(project, owner, add_room)
    with pytest.raises(InputError, match="“store” would be left without its storey"):
        history.undo(project, owner, added)
