import dataclasses
import functools
import html
import re

import pytest
from django.urls import reverse

from acoustics.design.evaluate import evaluate
from acoustics.search import options
from cltweb.options import search
from cltweb.projects import example, store
from tests.designs import FAILING
from tests.helpers import figures, saved

DESIGN = FAILING["bare wall"].with_record("pairs", "other", FAILING["bare wall"].pairs["pair"])


@pytest.fixture
def failing(team, owner, catalogue):
    return store.create(team, owner, DESIGN)


@pytest.fixture
def found(owner_client, failing, monkeypatch):
    """The page of options. What it does with them is the same after a short search as after a long one."""
    monkeypatch.setattr(options, "for_pair", functools.partial(options.for_pair, budget=8000))
    return owner_client.get(failing.record_url("pairs", "pair", "options:pair"), {"search": 1})


def tokens(response):
    return list(
        dict.fromkeys(map(html.unescape, re.findall(r'name="option" value="([^"]+)"', response.text)))
    )


def test_an_option_shows_its_effect_on_other_pairs_and_is_one_entry_of_the_history(
    owner_client, failing, found
):
    assert "It also changes" in found.text
    assert figures(found)
    owner_client.post(reverse("options:apply", args=[failing.pk]), {"option": tokens(found)[0]})
    assert evaluate(saved(failing)).pair("pair").verdict == "pass"
    assert failing.revisions.count() == 2


def test_a_card_draws_each_part_that_changes_and_timber_can_be_kept_without_unfolding(
    owner_client, failing, found
):
    assert found.text.count('class="part-drawing"><svg') == found.text.count("<h3>") > 0
    page = owner_client.get(failing.record_url("pairs", "pair", "options:pair")).text
    assert page.index("Keep timber visible") < page.index("Lock layers")


def test_applied_to_a_copy_it_leaves_the_other_pair_alone(owner_client, failing, found):
    owner_client.post(reverse("options:apply", args=[failing.pk]), {"copy": tokens(found)[0]})
    results = evaluate(saved(failing))
    assert (results.pair("pair").verdict, results.pair("other").verdict) == ("pass", "fail")
    assert saved(failing).buildups["between"] == DESIGN.buildups["between"]


def test_an_option_is_refused_once_the_project_has_changed(owner_client, owner, failing, found):
    room = dataclasses.replace(DESIGN.rooms["b"], width_m=2)
    store.edit(failing, owner, lambda design: design.with_record("rooms", "b", room))
    owner_client.post(reverse("options:apply", args=[failing.pk]), {"option": tokens(found)[0]})
    assert saved(failing).buildups == DESIGN.buildups


def test_options_are_compared_with_the_present_buildup(owner_client, failing, found):
    page = owner_client.post(
        reverse("options:compare", args=[failing.pk]), {"buildup": "between", "option": tokens(found)[:2]}
    )
    assert [trace.name for trace in figures(page)[0].data] == ["Separating wall", "Option 1", "Option 2"]


def test_searches_are_limited_and_a_bad_cap_is_explained(owner_client, failing):
    address = failing.record_url("pairs", "pair", "options:pair")
    replies = [
        owner_client.get(address, {"search": 1, "mass": "x"}) for _ in range(search.MAX_SEARCHES_A_MINUTE + 1)
    ]
    assert "Mass: must be a number" in replies[0].text
    assert replies[-1].status_code == 429


def test_a_user_runs_one_search_at_a_time(owner_client, owner, failing, monkeypatch):
    monkeypatch.setitem(search._searchers, owner.pk, "another request")
    reply = owner_client.get(failing.record_url("pairs", "pair", "options:pair"), {"search": 1})
    assert "still running" in reply.text


def test_a_sweep_is_judged_in_a_pair_of_the_floor_plan(owner_client, team, owner):
    block = store.create(team, owner, example.block())
    curve = figures(owner_client.get(block.record_url("buildups", "floor", "options:sweep")))[0].data[0]
    assert curve.name == "D<sub>nT,w</sub>"  # Austria's descriptor, where the build-up alone has Rw


def test_a_sweep_draws_the_limit_and_rises_with_the_panel(owner_client, failing):
    curve, _now, limit, _margin = figures(
        owner_client.get(failing.record_url("buildups", "between", "options:sweep"))
    )[0].data
    assert limit.y == (50, 50)  # Italy
    assert curve.y[-1] > curve.y[0]
