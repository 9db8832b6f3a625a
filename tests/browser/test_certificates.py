import dataclasses

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from acoustics.elements.buildup import Buildup, Measured
from acoustics.schema import Spectrum
from cltweb.projects import example, store
from tests.certificates import AIRBORNE, GERMAN_DNT, by_band
from tests.helpers import saved


@pytest.mark.parametrize("uploaded", [False, True])
def test_a_site_certificate_is_read_as_printed_and_converted(open_page, project, owner, check_page, uploaded):
    page = open_page(project.record_url("buildups", "party", "buildups:measurements"), owner)
    if uploaded:
        file = {"name": "site.txt", "mimeType": "text/plain", "buffer": GERMAN_DNT.encode("cp1252")}
        page.get_by_label("Or upload").set_input_files(file)
    else:
        page.get_by_label("Paste bands and levels").fill(GERMAN_DNT)
    page.get_by_role("button", name="Read it").click()
    dialog = page.get_by_role("dialog")
    expect(dialog).to_contain_text("DnT,w (C; Ctr) = 30 (-2; -3) dB")
    expect(dialog.get_by_label("Receiving room’s volume")).to_have_value("31.25")
    check_page(page)
    dialog.get_by_label("Partition’s area").fill("5")
    dialog.get_by_role("button", name="Convert").click()
    expect(dialog).to_contain_text("5 m²: -3.0 dB")
    dialog.get_by_role("button", name="Use this spectrum").click()
    expect(page.get_by_label("Source")).to_have_value("[R: from DnT on site, 31.25 m³, 5 m²]")
    assert saved(project).buildups["party"].measured.R.mapping()["500"] == 23.6


def test_a_build_up_without_layers_is_declared_bare(open_page, team, owner, settled, check_page):
    wall = Buildup(use="external-wall", measured=Measured(R=Spectrum.of(by_band(AIRBORNE) | {50: 0})))
    project = store.create(team, owner, example.design().with_record("buildups", "external", wall))
    page = open_page(project.record_url("buildups", "external", "buildups:measurements"), owner, width=390)
    expect(page.get_by_text("zeros at 50 Hz")).to_be_visible()
    with page.expect_response(page.url):
        page.get_by_label("It is one bare leaf").check()
    check_page(page)
    assert saved(project).buildups["external"].measured == dataclasses.replace(wall.measured, bare=True)


def test_the_encoding_of_an_import_is_changed_in_its_preview(open_page, owner):
    owner.is_staff = owner.is_superuser = True
    owner.save()
    page = open_page(reverse("admin:catalogue_import"), owner)
    data = "name;generic\nPłyta ciężka;osb".encode("cp1250")
    page.get_by_label("File").set_input_files({"name": "list.csv", "mimeType": "text/csv", "buffer": data})
    page.get_by_role("button", name="Preview").click()
    expect(page.locator("main table")).to_contain_text("Płyta ciężka")
    page.get_by_label("Encoding").select_option("cp1252")
    expect(page.locator("main table")).to_contain_text("P³yta")
