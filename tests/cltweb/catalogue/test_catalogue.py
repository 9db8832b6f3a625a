import base64
import dataclasses

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from acoustics.materials import MATERIALS
from cltweb.accounts.models import Team
from cltweb.catalogue import builtin, materials, models, store, transfer
from cltweb.catalogue.models import JunctionEntry, MaterialEntry, RequirementEntry
from cltweb.ui import spreadsheets
from tests.catalogue_editor import MATERIAL_FORM, as_keeper, import_plan

HEADINGS = "name;generic;density_kg_m3;thicknesses_mm;dynamic_stiffnesses_MN_m3"
GOOD = "Trittschall Ö;mineral-wool-impact-board;92,5;20 30;12,5 8"


@pytest.fixture
def keeper(client, member, catalogue):
    return as_keeper(client, member)


def admin_address(table, page, *arguments):
    return reverse(f"admin:catalogue_{table._meta.model_name}_{page}", args=arguments)


def test_a_catalogue_editor_keeps_materials_and_nothing_else(client, keeper):
    client.post(admin_address(MaterialEntry, "add"), MATERIAL_FORM)
    assert (materials.find(None, "board").density_kg_m3, materials.find(None, "board").thicknesses_mm) == (
        612.5,
        (18, 22),
    )
    assert client.get(reverse("admin:accounts_user_changelist")).status_code == 403


def test_an_edit_has_its_history_and_a_stale_one_is_held_back(client, keeper):
    address = admin_address(MaterialEntry, "change", MaterialEntry.objects.get(key="osb").pk)
    client.post(address, MATERIAL_FORM | {"seen_version": 1})
    assert "density_kg_m3: 600.0 → 612.5" in client.get(address, follow=True).text
    assert (
        "Keeper changed this entry"
        in client.post(address, MATERIAL_FORM | {"seen_version": 1, "title": "Late"}).text
    )
    assert materials.find(None, "osb").name == "Board"


def test_an_implausible_value_is_refused_at_its_field(client, keeper):
    response = client.post(admin_address(MaterialEntry, "add"), MATERIAL_FORM | {"density_kg_m3": "6"})
    assert "not plausible for a board" in response.context["form"].errors["density_kg_m3"][0]


@pytest.mark.parametrize("table", [JunctionEntry, RequirementEntry, models.TestedEntry, models.OpeningEntry])
def test_the_admin_leads_to_the_other_tables_own_pages(client, keeper, table):
    assert client.get(admin_address(table, "changelist")).status_code == 200
    assert client.get(admin_address(table, "add")).url == reverse("catalogue_editor:new", args=[table.slug])
    for entry in table.objects.all()[:1]:
        address = reverse("catalogue_editor:edit", args=[table.slug, entry.pk])
        assert client.get(admin_address(table, "change", entry.pk)).url == address


def test_an_upgrade_updates_untouched_entries_only(keeper, monkeypatch):
    store.save(
        MaterialEntry.objects.get(key="osb"), dataclasses.replace(MATERIALS["osb"], density_kg_m3=640), keeper
    )
    store.save(MaterialEntry.objects.get(key="mdf"), MATERIALS["mdf"], keeper, retired=True)
    for key in ("osb", "clt"):
        monkeypatch.setitem(MATERIALS, key, dataclasses.replace(MATERIALS[key], density_kg_m3=555))
    builtin.load()
    assert [materials.find(None, key).density_kg_m3 for key in ("osb", "clt")] == [640, 555]
    assert "mdf" not in [material.id for material in materials.available(None)]


def test_a_teams_material_is_its_own(owner_client, team, catalogue):
    owner_client.post(
        reverse("catalogue_editor:team-material-new", args=[team.pk]),
        MATERIAL_FORM | {"title": "Secret board"},
    )
    own = materials.available(team)[-1]
    assert own.name == "Secret board"
    assert materials.find(Team.objects.create(name="Rivals"), own.id) is None
    owner_client.logout()
    assert "Secret board" not in owner_client.get(reverse("catalogue:materials")).text


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16"])
def test_an_import_is_previewed_and_then_saved(client, keeper, encoding):
    data = f"Price list\r\n\r\n{HEADINGS}\r\n{GOOD}\r\n".encode(encoding)
    preview = client.post(reverse("admin:catalogue_import"), {"file": SimpleUploadedFile("m.csv", data)})
    assert "Trittschall Ö" in preview.text
    assert materials.find(None, "trittschall-o") is None
    client.post(reverse("admin:catalogue_import"), {"previewed": base64.b64encode(data).decode()})
    board = materials.find(None, "trittschall-o")
    assert (board.density_kg_m3, board.dynamic_stiffnesses_MN_m3) == (92.5, (12.5, 8))


def test_one_wrong_row_stops_the_whole_import_and_is_named(keeper):
    plan = import_plan(f"{HEADINGS}\n{GOOD}\nOther;osb;heavy;18;\n".encode())
    transfer.save(plan, keeper)
    assert plan.errors == [(3, "density_kg_m3", "must be a number, not 'heavy'")]
    assert materials.find(None, "trittschall-o") is None


@pytest.mark.parametrize("write", [spreadsheets.to_csv, lambda rows: spreadsheets.to_xlsx({"Sheet": rows})])
def test_an_export_imports_without_a_change_and_formulas_stay_text(keeper, write):
    store.save(
        MaterialEntry.objects.get(key="osb"), dataclasses.replace(MATERIALS["osb"], name="=1+1"), keeper
    )
    plan = import_plan(write(transfer.exported()))
    assert (plan.errors, plan.lines, plan.unchanged) == ([], [], len(MATERIALS))
    exported = spreadsheets.to_csv(transfer.exported())
    assert b",'=1+1," in exported
    assert exported.startswith(b"\xef\xbb\xbf")  # without this mark, Excel misreads UTF-8


@pytest.mark.parametrize(
    ("table", "column"),
    [
        ("name;generic;maker\nRubber;rubber;Acme", "id"),
        ("id;name;generic\nclt;CLT;concrete", "generic"),
        ("name;generic;loss_factor\nPanel;clt;1", "loss_factor"),
    ],
)
def test_an_import_cannot_spoil_a_material_by_accident(catalogue, table, column):
    assert [error[:2] for error in import_plan(table.encode()).errors] == [(2, column)]


def test_a_stiffness_that_is_not_given_is_never_called_measured(catalogue):
    (line,) = import_plan(b"name;generic;dynamic_stiffness_is;source\nMat;rubber;measured;Report").lines
    assert line.material.origins.dynamic_stiffness_MN_m3 == "assumed"


def test_names_in_other_scripts_get_ids_of_their_own(catalogue):
    plan = import_plan("name;generic\nПлита 20;osb\nΠλάκα 20;osb".encode())
    assert (plan.errors, len({line.material.id for line in plan.lines})) == ([], 2)
