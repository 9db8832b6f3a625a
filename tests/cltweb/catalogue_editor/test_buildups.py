import html
import re
from dataclasses import replace

import pytest
from django.urls import reverse

from acoustics.design.tested import tested_buildups as built_in
from acoustics.elements.buildup import Measured
from cltweb.accounts.models import Team
from cltweb.catalogue import models
from cltweb.projects import store
from tests.catalogue_editor import PASTED
from tests.helpers import figures, post_live, saved

NEW = reverse("catalogue_editor:new", args=["buildups"])
NAMED = {"text:name": "Ours", "text:reference.source": "Report 2"}
RW = "number:reference.ratings.Rw"


def pasting(client, address, text, **more):
    """The action of the preview's button."""
    preview = client.post(address, {"path": "auto", "text": text} | more)
    return html.unescape(re.search(r'data-action="([^"]*)"', preview.text)[1])


def test_a_pasted_spectrum_is_rated_compared_and_saved(client, keeper):
    page = post_live(client, NEW, NAMED, pasting(client, NEW, PASTED))
    assert {trace.name for trace in figures(page)[0].data} == {"Predicted", "Measured"}
    page = post_live(client, NEW, {"number:layers.0.thickness_mm": "90"}, "add:gypsum-board", after=page)
    post_live(client, NEW, action="save:", after=page)
    ours = models.TestedEntry.current()["ours"]
    # ISO 717-1, annex C: 30 (−2; −3).
    assert ours.reference.ratings == {"Rw": 30, "C": -2, "Ctr": -3}
    assert (len(ours.layers), ours.measured, ours.reference.R.mapping()["100"]) == (2, None, 20.4)
    assert "Ours" in client.get(reverse("library:list"), {"q": "Report 2"}).text


def test_a_spectrum_from_site_never_becomes_a_laboratorys(client, keeper):
    action = pasting(client, NEW, f"f\tR'\n{PASTED}")
    post_live(client, NEW, action="save:", after=post_live(client, NEW, NAMED, action))
    found = models.TestedEntry.current()["ours"].reference
    assert (found.setting, found.ratings["Rw_apparent"], "Rw" in found.ratings) == ("field", 30, False)


def test_a_rating_follows_its_test_to_the_site_and_survives_a_template(client, keeper):
    page = post_live(client, NEW, NAMED | {RW: "40"})
    page = post_live(client, NEW, {"choice:reference.setting": "field"}, "template:floor-visible", after=page)
    record = page.context["form"].record
    assert (record.name, record.use, record.reference.ratings) == ("Ours", "floor", {"Rw_apparent": 40})


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ({RW: "40"}, "Give the build-up a name"),
        (NAMED, "Enter what the test found"),
        ({"text:name": "Ours", RW: "40"}, "Name the source"),
        (NAMED | {RW: "400"}, "from 5 to 120 dB"),
    ],
)
def test_an_incomplete_entry_is_not_saved_and_says_why(client, keeper, typed, message):
    assert message in post_live(client, NEW, typed, "save:").text
    assert len(models.TestedEntry.current()) == len(built_in())


def test_a_rating_that_contradicts_the_spectrum_is_pointed_out(client, keeper):
    page = post_live(client, NEW, action=pasting(client, NEW, PASTED))
    assert "but 33 dB is entered" in post_live(client, NEW, {RW: "33"}, after=page).text


def test_saving_a_built_in_entry_unchanged_changes_nothing(client, keeper):
    for entry in models.TestedEntry.objects.all()[::6]:
        post_live(client, reverse("catalogue_editor:edit", args=["buildups", entry.pk]), action="save:")
    assert set(models.TestedEntry.objects.values_list("provenance", flat=True)) == {"built-in"}


def test_a_teams_test_serves_its_projects_and_nobody_else(owner_client, team, project, member, catalogue):
    new = reverse("catalogue_editor:team-new", args=[team.pk, "buildups"])
    post_live(owner_client, new, NAMED | {"text:name": "Secret wall", RW: "37"}, "save:")
    entry = models.TestedEntry.objects.get(team=team)
    owner_client.post(reverse("catalogue_editor:take", args=[project.pk]), {"kept": entry.key})
    taken = list(saved(project).buildups.values())[-1]
    assert (taken.name, taken.measured) == ("Secret wall", Measured(Rw=37, source="Report 2"))
    assert entry.key not in models.TestedEntry.current(Team.objects.create(name="Rivals"))

    rival = member("Rival", None)
    rival.is_staff = rival.is_superuser = True
    rival.save()
    theirs = rival.welcome().projects.get()
    owner_client.force_login(rival)
    for address in (
        reverse("library:list"),
        reverse("buildups:try") + f"?tested={entry.key}",
        reverse("catalogue_editor:list", args=["buildups"]),
        reverse("catalogue_editor:edit", args=["buildups", entry.pk]),
        reverse("catalogue_editor:team-edit", args=[team.pk, "buildups", entry.pk]),
        reverse("catalogue_editor:team-edit", args=[theirs.team_id, "buildups", entry.pk]),
        reverse("admin:catalogue_testedentry_changelist"),
        reverse("admin:catalogue_testedentry_history", args=[entry.pk]),
    ):
        assert "Secret wall" not in owner_client.get(address).text, address
    assert (
        "no longer in the library"
        in owner_client.post(reverse("catalogue_editor:take", args=[theirs.pk]), {"kept": entry.key}).text
    )


def test_a_projects_buildup_comes_back_from_the_library_with_its_measurement(
    owner_client, team, owner, project, catalogue
):
    measured = replace(saved(project).buildups["party"], measured=Measured(Rw=58, source="Report 3"))
    key = store.add(project, owner, "buildups", measured)
    page = owner_client.get(project.record_url("buildups", key, "catalogue_editor:keep"))
    post_live(owner_client, page.context["form"].address, action="save:", after=page)
    owner_client.post(
        reverse("catalogue_editor:take", args=[project.pk]),
        {"kept": models.TestedEntry.objects.get(team=team).key},
    )
    back = list(saved(project).buildups.values())[-1]
    assert len(saved(project).buildups) == 6
    assert (back.layers, back.measured) == (measured.layers, measured.measured)
