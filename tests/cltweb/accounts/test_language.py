"""Choosing a language, and what it must not change."""

import dataclasses
import json
import re

import pytest
from django.test import Client
from django.urls import reverse
from django.utils import translation

from acoustics.language import language, numeral, say
from cltweb.projects import store
from cltweb.ui import catalogues, languages
from tests.helpers import post_live, saved
from tests.servers import CHECKOUT, Installation

GERMAN = {"Accept-Language": "de"}


def spoken(client, address="/", **options):
    return re.search(r'<html lang="(\w+)"', client.get(address, **options).text)[1]


def choose(client, code, back="/"):
    return client.post(reverse("accounts:language"), {"language": code}, query_params={"next": back})


@pytest.mark.parametrize(
    ("accepted", "code"),
    [
        ("de-AT,en;q=0.8", "de"),
        ("fr,en;q=0.9,de;q=0.8", "en"),
        ("fr,de;q=0.1", "de"),
        ("de;q=0", "en"),
        (";;", "en"),
    ],
)
def test_the_browser_gives_the_default(db, client, accepted, code):
    assert spoken(client, "/login/", headers={"Accept-Language": accepted}) == code
    assert spoken(client, "/nowhere/", headers={"Accept-Language": accepted}) == code


def test_a_visitors_choice_outranks_the_browser(db, client):
    assert choose(client, "en", "/login/?next=/teams/")["Location"] == "/login/?next=/teams/"
    assert spoken(client, "/login/", headers=GERMAN) == "en"
    assert choose(client, "xx").status_code == 400
    assert choose(client, "de", "//example.org/")["Location"] == "/"


def test_a_users_choice_follows_them_to_another_browser(owner_client, owner):
    choose(owner_client, "de")
    owner.refresh_from_db()
    owner.set_password("spruce and fir")
    owner.save()
    other = Client()
    other.post("/login/", {"username": owner.email, "password": "spruce and fir"})
    assert spoken(other, "/teams/") == "de"


def test_the_api_stays_english(db, client):
    assert "Send a valid token" in client.get("/api/v1/projects", headers=GERMAN).text


@pytest.mark.parametrize(("code", "shown"), [("de", "62,5"), ("en", "62.5")])
@pytest.mark.parametrize("typed", ["62,5", "62.5", "6,25 cm"])
def test_a_field_reads_both_decimal_signs(owner_client, project, code, shown, typed):
    choose(owner_client, code)
    address = project.record_url("buildups", "floor")
    reply = post_live(owner_client, address, {"number:layers.0.thickness_mm": typed})
    assert saved(project).buildups["floor"].layers[0].thickness_mm == 62.5
    assert re.search(r'name="number:layers.0.thickness_mm"[^>]* value="(.*?)"', reply.text)[1] == shown


def test_a_field_that_was_shown_in_another_language_is_no_edit(owner_client, project, owner):
    floor = saved(project).buildups["floor"]
    layers = (dataclasses.replace(floor.layers[0], thickness_mm=62.123456), *floor.layers[1:])
    floor = dataclasses.replace(floor, layers=layers)
    store.edit(project, owner, lambda design: design.with_record("buildups", "floor", floor))
    choose(owner_client, "de")
    for text in ("62.1235", "62,1235"):
        post_live(
            owner_client, project.record_url("buildups", "floor"), {"number:layers.0.thickness_mm": text}
        )
        assert saved(project).buildups["floor"] == floor


def test_each_reads_the_history_in_their_own_language(owner_client, project, team):
    form = {"team": team.pk, "name": "100 %"}
    owner_client.post(reverse("projects:duplicate", args=[project.pk]), form, headers=GERMAN)
    address = reverse("sharing:history", args=[team.projects.get(name="100 %").pk])
    assert f"Copied from “{project}”" in owner_client.get(address).text
    assert f"Kopiert aus „{project}“" in owner_client.get(address, headers=GERMAN).text


def test_a_streamed_search_keeps_its_language(owner_client, project, owner):
    store.edit(project, owner, lambda design: design.changed(margin_dB=10))
    address = reverse("options:facade", args=[project.pk, project.record_id("facades", "north")])
    response = owner_client.get(address, {"search": ""}, headers=GERMAN)
    assert "Varianten untersucht" in json.loads(response.getvalue().splitlines()[-1])["html"]


OVERRIDING = """
from django.template import Context, Template
from django.utils import translation
from acoustics.language import say
def words():
    template = Template('{% translate "Add a layer" %}')
    return [translation.gettext("Floor"), template.render(Context()), say("Predicted")]
with translation.override("de"):
    print(*words(), sep="|")
print(*words(), sep="|")
"""


def test_djangos_own_override_gives_german_in_a_fresh_process(tmp_path):
    inside, outside = Installation(tmp_path / "data").shell(OVERRIDING).splitlines()
    assert inside == "Decke|Schicht hinzufügen|Prognose"
    assert outside == "Floor|Add a layer|Predicted"


@pytest.mark.parametrize(("active", "code"), [("de", "de"), ("de-at", "de"), ("fr", "en"), (None, "en")])
def test_the_calculations_words_follow_djangos_language(active, code):
    with translation.override(active):
        assert language() == code
        assert numeral(2.5) == {"en": "2.5", "de": "2,5"}[code]
        assert (say("Predicted") == "Predicted") == (translation.gettext("Floor") == "Floor")
    assert language() == "en"


def test_djangos_own_override_also_works_inside_a_request():
    with languages.use("en"), translation.override("de"):
        assert translation.gettext("Floor") != "Floor"


def test_the_application_changes_language_only_by_use_so_that_no_page_mixes_two():
    switch = re.compile(
        r"translation\.(override|activate)\b|translation import .*\b(override|activate)\b"
        r"|\bspeaking\(|\{% language "
    )
    files = [*CHECKOUT.glob("cltweb/**/*.py"), *CHECKOUT.glob("templates/**/*.*")]
    found = [file for file in files if switch.search(file.read_text("utf-8"))]
    assert found == [CHECKOUT / "cltweb/ui/languages.py"]


def test_english_can_be_used_inside_german():
    with languages.use("de"), languages.use("en"):
        assert (translation.gettext("Floor"), say("Predicted")) == ("Floor", "Predicted")


def test_a_catalogue_is_compiled_again_only_when_its_source_has_changed(tmp_path, monkeypatch):
    monkeypatch.setattr(catalogues, "SOURCES", tmp_path)
    source, compiled = tmp_path / "pt-br/site.po", tmp_path / "compiled/pt_BR/LC_MESSAGES/django.mo"
    source.parent.mkdir()

    def compile_with(word):
        source.write_text(f'msgid "Floor"\nmsgstr "{word}"\n')
        catalogues.compile_into(tmp_path / "compiled", ["en", "pt-br"])
        assert word.encode() in compiled.read_bytes()
        return compiled.stat().st_mtime_ns

    assert compile_with("Piso") == compile_with("Piso")
    compile_with("Laje")
