import base64

import pytest
from django.urls import reverse

from cltweb.catalogue.models import MaterialEntry
from cltweb.ui import spreadsheets
from tests.catalogue_editor import import_plan


def thicknesses(text):
    return import_plan(f"name;generic;thicknesses_mm\nMat;mineral-wool-impact-board;{text}".encode())


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("20,30,40", (20, 30, 40)),
        ("20, 30", (20, 30)),
        ("12,5", (12.5,)),
        ("12.5,15", (12.5, 15)),
        ("２０", (20,)),
    ],
)
def test_a_list_is_read_where_its_commas_are_clear(catalogue, text, values):
    assert thicknesses(text).lines[0].material.thicknesses_mm == values


@pytest.mark.parametrize("text", ["20,30", "12,5,15"])
def test_and_is_refused_where_they_are_not(catalogue, text):
    assert "is ambiguous" in thicknesses(text).errors[0][2]


def test_an_id_and_one_column_update_a_material(catalogue):
    plan = import_plan(b"id;density_kg_m3\nosb;641\nosbb;640\n;640")
    assert [line.material.density_kg_m3 for line in plan.lines] == [641]
    assert [error[:2] for error in plan.errors] == [(3, "id"), (4, "id")]


def test_the_materials_are_found_on_any_sheet(catalogue):
    rows = [["name", "generic"], ["Board X", "osb"]]
    plan = import_plan(spreadsheets.to_xlsx({"Notes": [["Read me"]], "List": rows, "Old": rows}))
    assert (plan.sheet, plan.sheets_left_out, plan.lines[0].material.name) == ("List", ["Old"], "Board X")


def test_the_preview_is_read_again_in_another_encoding_and_saved_in_it(client, owner, catalogue):
    owner.is_staff = owner.is_superuser = True
    owner.save()
    client.force_login(owner)
    address = reverse("admin:catalogue_import")
    sent = {"previewed": base64.b64encode("id;name;generic\nx;Pěna;osb".encode("cp1250")).decode()}
    assert "Pмna" in client.post(address, sent | {"again": "1", "encoding": "cp1251"}).text
    refused = client.post(address, sent | {"again": "1", "encoding": "utf-8"}).text
    assert "choose another encoding" in refused
    assert 'id="encoding"' in refused
    assert not MaterialEntry.objects.filter(key="x").exists()
    client.post(address, sent | {"encoding": "cp1251"})
    assert MaterialEntry.objects.get(key="x").record.name == "Pмna"
