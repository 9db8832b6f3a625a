from dataclasses import replace

import pytest
from django.template import Context, Template
from django.urls import reverse

from acoustics.requirements.sets import CURRENT, NEWER, TABLE_2013
from cltweb.catalogue import store
from cltweb.catalogue.models import RequirementEntry
from tests.helpers import post_live, saved

NEW = reverse("catalogue_editor:new", args=["rules"])
LIMIT = "number:requirement_set.limits.0.limit_dB"
SOURCE = {"text:requirement_set.source": "Act 1", "text:requirement_set.name": "Ours"}


def address(key):
    return reverse("catalogue_editor:edit", args=["rules", RequirementEntry.objects.get(key=key).pk])


def with_first_limit(rule, limit_dB):
    return replace(rule, limits=(replace(rule.limits[0], limit_dB=limit_dB), *rule.limits[1:]))


def test_amending_a_limit_keeps_all_else_of_every_built_in_rule(client, keeper):
    rules = {key: rule for key, rule in NEWER.items() if rule.limits}
    for key in rules:
        post_live(client, address(key), {LIMIT: "61,5"}, "save:")
    kept = RequirementEntry.current()
    assert {key: kept[key] for key in rules} == {
        key: with_first_limit(rule, 61.5) for key, rule in rules.items()
    }


def test_nothing_is_saved_before_the_button_or_beside_a_wrong_field(client, keeper):
    key = CURRENT["AT"].id
    assert "Not saved yet" in post_live(client, address(key), {LIMIT: "60"}).text
    assert "be at most 100" in post_live(client, address(key), {LIMIT: "600"} | SOURCE, "save:").text
    assert RequirementEntry.current()[key] == CURRENT["AT"]


def test_a_new_rule_needs_a_limit_and_a_source(client, keeper):
    assert "Add at least one limit" in post_live(client, NEW, action="save:").text
    added = post_live(client, NEW, action="add:requirement_set.limits")
    assert "Name the source" in post_live(client, NEW, action="save:", after=added).text
    ticks = {"ticks:requirement_set.limits.0.source": ["", "stair", "garage"], LIMIT: "58"}
    done = post_live(client, NEW, SOURCE | ticks, "save:", after=added)
    (limit,) = RequirementEntry.current()["ours"].limits
    assert (limit.limit_dB, limit.source, done["HX-Replace-Url"]) == (
        58,
        ("stair", "garage"),
        address("ours"),
    )


@pytest.mark.parametrize(
    "country", ["DE", next(code for code in TABLE_2013 if code not in CURRENT and TABLE_2013[code].limits)]
)
def test_a_new_rule_can_start_from_a_countrys_own(client, keeper, country):
    post_live(client, NEW, SOURCE, "save:", after=client.get(NEW, {"country": country}))
    ours, theirs = RequirementEntry.current()["ours"], CURRENT.get(country) or TABLE_2013[country]
    assert ours == replace(theirs, id="ours", name="Ours", source="Act 1", date=ours.date)


def test_a_stale_save_is_held_back_once_and_the_history_names_the_limit(client, keeper):
    key = CURRENT["AT"].id
    page = client.get(address(key))
    post_live(client, address(key), {LIMIT: "60", "seen_version": 1}, "save:")
    late = post_live(client, address(key), {LIMIT: "62", "seen_version": 1}, "save:", after=page)
    assert "Keeper changed this entry" in late.text
    assert "limits 1, limit_dB: 55.0 → 60.0" in late.text
    assert RequirementEntry.current()[key].limits[0].limit_dB == 60
    post_live(client, address(key), {"seen_version": late.context["seen_version"]}, "save:", after=late)
    assert RequirementEntry.current()[key].limits[0].limit_dB == 62


def test_a_project_is_told_of_an_amendment_until_it_takes_it(owner_client, project, owner, catalogue):
    def notice():
        context = Context({"project": project, "design": saved(project)})
        return (
            Template("{% load catalogue_editor %}{% amended_rules project design %}").render(context).strip()
        )

    rule = CURRENT["AT"]
    assert not notice()
    store.save(RequirementEntry.objects.get(key=rule.id), with_first_limit(rule, 70), owner)
    assert "has another version" in notice()
    post_live(owner_client, reverse("verdicts:requirements", args=[project.pk]), action=f"set:{rule.id}")
    assert not notice()
