import dataclasses
import html
import json
import re

import pytest
from django.urls import reverse

from acoustics.design.evaluate import evaluate
from cltweb.options import search, whole
from cltweb.projects import store
from tests.acoustics.search.plans import BLOCK, two_flats
from tests.helpers import saved


@pytest.fixture
def block(team, owner, catalogue):
    return store.create(team, owner, BLOCK)


def searched(client, address, **query):
    """The stages, and the result."""
    *stages, result = map(json.loads, client.get(address, {"search": 1} | query).getvalue().splitlines())
    return stages, result["html"]


def token(page):
    return html.unescape(re.search(r'name="option" value="([^"]+)"', page)[1])


def url(name, project):
    return reverse(name, args=[project.pk])


def test_an_option_is_one_entry_of_the_history_and_leads_back_to_the_plan(owner_client, block):
    stages, page = searched(owner_client, url("options:all", block))
    shares = [stage["share"] for stage in stages]
    assert len(shares) > 3
    assert shares == sorted(shares)
    reply = owner_client.post(url("options:apply", block), {"option": token(page)})
    assert reply.url == url("plans:edit", block)
    assert {one.verdict for one in evaluate(saved(block)).pairs.values()} <= {"pass", "no-requirement"}
    assert not saved(block).pairs
    assert block.revisions.count() == 2
    assert "Nothing needs to change" in searched(owner_client, url("options:all", block))[1]


def test_an_option_is_refused_once_the_project_has_changed_and_as_a_copy(owner_client, owner, block):
    option = token(searched(owner_client, url("options:all", block))[1])
    owner_client.post(url("options:apply", block), {"copy": option})
    assert owner_client.post(url("options:compare", block), {"option": option}).status_code == 400
    store.edit(block, owner, lambda design: design.changed(margin_dB=3))
    owner_client.post(url("options:apply", block), {"option": option})
    assert saved(block) == BLOCK.changed(margin_dB=3)


def test_a_found_pair_is_fixed_from_its_own_page(owner_client, block):
    key = next(key for key, one in evaluate(BLOCK).pairs.items() if one.verdict != "pass")
    address = block.record_url("pairs", key, "options:pair")
    assert owner_client.get(address).status_code == 200
    page = owner_client.get(address, {"search": 1}).text
    assert "Apply to a copy" not in page
    reply = owner_client.post(url("options:apply", block), {"option": token(page)})
    assert reply.url == block.record_url("pairs", key)
    assert evaluate(saved(block)).pair(key).verdict == "pass"
    assert not saved(block).pairs


def test_a_facade_gets_options_of_its_own(owner_client, owner, block):
    sides = BLOCK.floorplan.sides
    louder = sides | {"south": dataclasses.replace(sides["south"], outdoor_dB=71)}
    store.edit(block, owner, lambda d: d.changed(floorplan=dataclasses.replace(d.floorplan, sides=louder)))
    before = evaluate(saved(block))
    key = next(key for key, one in before.facades.items() if one.verdict == "fail")
    page = searched(owner_client, block.record_url("facades", key, "options:facade"))[1]
    reply = owner_client.post(url("options:apply", block), {"option": token(page)})
    assert reply.url == block.record_url("facades", key)
    after = evaluate(saved(block))
    assert after.facade(key).verdict == "pass"
    assert after.design.buildups["floor"] == BLOCK.buildups["floor"]


def test_names_stay_text_and_what_is_unfixed_is_linked(owner_client, team, owner, catalogue):
    design = two_flats()
    guess = dataclasses.replace(design.buildups["party"], name="<b>Wall</b>", guessed=True)
    project = store.create(team, owner, design.with_record("buildups", "party", guess))
    page = searched(owner_client, url("options:all", project))[1]
    assert "&lt;b&gt;Wall" in page
    assert "<b>Wall" not in page
    assert project.record_url("pairs", "a|b") in page


def test_searches_are_limited_and_run_one_at_a_time(owner_client, owner, block, monkeypatch):
    address = url("options:all", block)
    assert "Mass: must be a number" in searched(owner_client, address, mass="x")[1]
    monkeypatch.setitem(search._searchers, owner.pk, "another request")
    for _ in range(search.MAX_SEARCHES_A_MINUTE - 1):
        assert "still running" in searched(owner_client, address)[1]
    assert owner_client.get(address, {"search": 1}).status_code == 429


def test_a_reader_who_leaves_frees_the_search(rf, owner, block):
    request = rf.get("/")
    request.user = owner
    lines = whole._lines(request, block, BLOCK, None, None)
    next(lines)
    assert owner.pk in search._searchers
    lines.close()
    assert not search._searchers
