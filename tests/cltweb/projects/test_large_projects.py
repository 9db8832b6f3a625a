"""What keeps a large project quick must never show an old or half-written design."""

from dataclasses import replace
from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from acoustics import InputError
from cltweb.projects import access, design_cache, example, store, tables
from cltweb.projects.models import Pair, Project
from tests.helpers import saved


def large():
    design = example.design()
    return design.changed(pairs={f"p{n}": replace(design.pairs["vertical"], name=f"{n}") for n in range(450)})


def rename(key, name):
    return lambda design: design.with_record("pairs", key, replace(design.pairs[key], name=name))


def in_another_process(project, *edits):
    """What this process has kept is as before the edits."""
    before = store.load(project), Project.objects.get(pk=project.pk)
    for edit in edits:
        store.edit(project, None, edit, typed=True)
    design_cache.keep(before[1], before[0])
    fresh = Project.objects.get(pk=project.pk)
    with CaptureQueriesContext(connection) as queries:
        return store.load(fresh), len(queries)


def test_another_process_catches_up_without_reading_the_tables(team, owner):
    project = store.create(team, owner, large())
    edits = (
        rename("p1", "x"),
        rename("p1", "1"),
        rename("p2", "y"),
        lambda design: design.changed(margin_dB=3),
    )
    assert in_another_process(project, *edits) == (saved(project), 0)
    assert saved(project).pairs["p2"].name == "y"


@pytest.mark.parametrize(
    "edits",
    [
        [rename("p1", "x"), lambda design: design.with_record("pairs", "p0", None), rename("p2", "y")],
        [rename(f"p{n}", "x") for n in range(13)],
    ],
)
def test_it_reads_them_where_the_trail_is_broken(team, owner, edits):
    project = store.create(team, owner, large())
    design, queries = in_another_process(project, *edits)
    assert design == saved(project)
    assert queries


def test_an_edit_still_checks_the_pairs_of_what_it_touches():
    design = large()
    with pytest.raises(InputError, match=r"pairs.p0.flanks\[0\].length_m: is longer"):
        design.with_record("rooms", "upper", replace(design.rooms["upper"], length_m=1, width_m=1))
    with pytest.raises(InputError, match=r"pairs.p0.separating"):
        design.with_record("buildups", "floor", replace(design.buildups["floor"], use="wall"))
    with pytest.raises(InputError, match=r"pairs.p0.receiver: unknown room"):
        design.with_record("rooms", "lower", None)
    assert list(rename("p7", "x")(design).pairs) == list(design.pairs)


def test_a_project_is_not_seen_before_it_is_whole_and_leaves_nothing_if_it_fails(
    transactional_db, team, owner, monkeypatch
):
    write, seen = tables.write, []

    def failing(project, design, changes):
        seen.extend([*access.projects_of(owner), *access.projects_of(owner, deleted=True)])
        if Pair.objects.count() > 300:
            raise OSError("the disk is full")
        write(project, design, changes)

    monkeypatch.setattr(tables, "write", failing)
    with pytest.raises(OSError, match="full"):
        store.create(team, owner, large())
    assert (seen, Project.objects.count(), Pair.objects.count()) == ([], 0, 0)


def test_what_a_restart_cut_short_is_cleared_later(team, owner, project):
    Project.objects.update(version=store.UNFINISHED, deleted=timezone.now() - timedelta(hours=2))
    made = store.create(team, owner, example.design())
    assert list(Project.objects.all()) == [made]


def test_the_verdicts_of_a_much_used_buildup_follow_its_editor(owner_client, team, owner):
    project = store.create(team, owner, example.block())
    address = project.record_url("buildups", "party", "verdicts:used-in")
    assert address in owner_client.get(project.record_url("buildups", "party")).text
    assert "Hall beside corridor, with a door" in owner_client.get(address).text
