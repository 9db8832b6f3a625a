"""Helpers for the tests of the catalogue's pages."""

from django.core.management import call_command

from cltweb.catalogue import transfer


def new_keeper(member):
    user = member("Keeper", None)
    call_command("catalogue_editor", user.email)
    user.refresh_from_db()
    return user


def as_keeper(client, member):
    client.force_login(user := new_keeper(member))
    return user


def import_plan(data):
    """What importing a file in the layout of an export would do."""
    return transfer.plan_of(transfer.read(data))


# ISO 717-1, annex C, as copied from a spreadsheet with decimal commas. Rw (C; Ctr) = 30 (−2; −3).
_BANDS = "100 125 160 200 250 315 400 500 630 800 1000 1250 1600 2000 2500 3150"
_LEVELS = "20,4 16,3 17,7 22,6 22,4 22,7 24,8 26,6 28,0 30,5 31,8 32,5 33,4 33,0 31,0 25,5"
PASTED = "\n".join(map("\t".join, zip(_BANDS.split(), _LEVELS.split(), strict=True)))

MAKERS_SHEET = """Lieferprogramm 2026;;;;;;

Art.-Nr.;Produkt;Produktgruppe;Dicke;Rohdichte;Dyn. Steifigkeit;Preis
;;;mm;kg/m³;MN/m³;€/m²
101;Stille TS;Trittschalldämmplatte;20;ca. 100;≤ 20;4,50
102;;;30;ca. 100;≤ 12,5;5,90
Platten;;;;;;
201;Härte 1;Gipsfaserplatte;12,5;1.150;–;7,10
202;Härte 1;Gipsfaserplatte;15;1.200;–;8,30
301;Bodenplatte;Sonstiges;22;620;;9,00
"""

MATERIAL_FORM = {
    "title": "Board",
    "generic": "osb",
    "density_kg_m3": "612,5",
    "thicknesses_mm": "18; 22",
} | dict.fromkeys(("density_is", "youngs_modulus_is", "loss_factor_is", "dynamic_stiffness_is"), "assumed")
