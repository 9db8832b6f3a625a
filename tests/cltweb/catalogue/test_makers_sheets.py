import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from cltweb.catalogue import matching, materials, transfer
from cltweb.ui import spreadsheets
from tests.catalogue_editor import MAKERS_SHEET, as_keeper

ADDRESS = reverse("admin:catalogue_import")


def planned(text, **answers):
    sheet = transfer.read(text.encode() if isinstance(text, str) else text)
    return transfer.plan_of(sheet, matching.chosen(sheet.rows, {"generic": "osb"} | answers, "List"))


def told(plan):
    assert plan.errors == []
    return [
        (m.name, m.generic, m.density_kg_m3, m.thicknesses_mm, m.dynamic_stiffnesses_MN_m3)
        for m in (line.material for line in plan.lines)
    ]


@pytest.mark.parametrize(
    "data",
    [
        MAKERS_SHEET.encode("cp1252", "replace").replace(b"?", b"<="),
        MAKERS_SHEET.encode("utf-16"),
        spreadsheets.to_xlsx(
            {"Hinweise": [["Bitte lesen"]], "Liste": [line.split(";") for line in MAKERS_SHEET.splitlines()]}
        ),
    ],
    ids=["cp1252", "utf-16", "xlsx"],
)
def test_a_price_list_is_read_by_its_own_headings(catalogue, data):
    plan = planned(data)
    assert told(plan) == [
        ("Stille TS", "mineral-wool-impact-board", 100, (20, 30), (20, 12.5)),
        ("Härte 1 12.5 mm", "gypsum-fibre-board", 1150, (12.5,), ()),
        ("Härte 1 15 mm", "gypsum-fibre-board", 1200, (15,), ()),
        ("Bodenplatte", "osb", 620, (22,), ()),
    ]
    origins = plan.lines[0].material.origins
    assert (origins.dynamic_stiffness_MN_m3, origins.youngs_modulus_GPa, plan.notes) == (
        "declared",
        "assumed",
        [7],
    )


@pytest.mark.parametrize(
    ("heading", "cell", "name", "value"),
    [
        ("Weight (kg/m²)", "12,6", "density_kg_m3", 700),
        ("Dichte g/cm3", "0,650", "density_kg_m3", 650),
        ("Density", "600-640 kg/m³", "density_kg_m3", 600),
        ("Density", "620 ± 20", "density_kg_m3", 620),
        ("E-Modul [N/mm²]", "3800", "youngs_modulus_GPa", 3.8),
        ("Density (lb/ft³)", "40", "density_kg_m3", 600),  # left out, so the generic one
        ("Gewicht je Palette kg", "900", "density_kg_m3", 600),
    ],
)
def test_units_are_converted_and_unknown_ones_left_out(catalogue, heading, cell, name, value):
    (line,) = planned(f"Product;Thickness, cm;{heading}\nX;1,8;{cell}").lines
    assert (getattr(line.material, name), line.material.thicknesses_mm) == (value, (18,))


@pytest.mark.parametrize(
    ("rows", "error"),
    [
        ("X;20;≥ 10", (2, "s' MN/m³")),  # the stiffest is not known
        ("X;32/30;10", (2, "Dicke")),
        ("X;2 cm;10", (2, "Dicke")),
        ("X;20,30;10", (2, "Dicke")),
        ("X;20;10\nX;20;15", (3, "Produkt")),
    ],
)
def test_what_could_be_misread_is_refused_under_the_makers_heading(catalogue, rows, error):
    assert planned(f"Produkt;Dicke;s' MN/m³\n{rows}", generic="rubber").errors[0][:2] == error


def test_spaces_in_names_and_a_total_do_not_matter(catalogue):
    plan = planned("Product;Thickness\nBoard\u00a0A;12\nBoard  A;15\nTotal;27")
    assert (told(plan), plan.notes) == ([("Board A", "osb", 600, (12, 15), ())], [4])


def test_unknown_headings_are_matched_by_hand(catalogue):
    table = "Tuote;Paksuus;Tiheys\nLevy;18;640"
    assert "products’ names" in planned(table).errors[0][2]
    answers = {
        "matched_top": "1",
        "column-0": "name",
        "column-1": "thicknesses_mm",
        "column-2": "density_kg_m3",
    }
    assert told(planned(table, **answers)) == [("Levy", "osb", 640, (18,), ())]
    assert "two columns" in planned(table, **answers | {"column-1": "density_g_cm3"}).errors[0][2]


def test_only_what_was_previewed_is_saved_and_next_years_list_updates_it(client, member, catalogue):
    as_keeper(client, member)
    first = client.post(ADDRESS, {"file": SimpleUploadedFile("list.csv", MAKERS_SHEET.encode())})
    assert [error[:2] for error in first.context["plan"].errors] == [(10, "Produktgruppe")]
    answers = {"previewed": first.context["previewed"], "generic": "osb", "maker": "Acme", "source": "List"}
    unseen = client.post(ADDRESS, answers | {"seen": first.context["plan"].digest})
    assert ("Nothing is saved yet" in unseen.text, materials.find(None, "acme-stille-ts")) == (True, None)
    client.post(ADDRESS, answers | {"seen": unseen.context["plan"].digest})
    assert materials.find(None, "acme-stille-ts").maker == "Acme"
    later = planned(MAKERS_SHEET.replace("620", "640"), maker="Acme")
    assert ([line.changes for line in later.lines], later.unchanged) == (
        [["density_kg_m3: 620.0 → 640.0"]],
        3,
    )
    assert (
        "given again"
        in planned("Produkt;Dicke\nStille TS;40 50", maker="Acme", generic="rubber").errors[0][2]
    )
