"""Make this version's database, design file and list of names, which all later versions must honour.

Run it once for each release: ``python -m scripts.make_fixtures``. Never change a released version's files.
"""

import dataclasses
import gzip
import inspect
import io
import json
import os
import tempfile
from pathlib import Path

from PIL import Image

import acoustics
from acoustics.bands import BANDS
from acoustics.design.file import from_document, to_document
from acoustics.materials import MATERIALS
from acoustics.requirements.sets import CURRENT
from acoustics.schema import dump
from cltweb import __version__
from cltweb.cli.manage import application

CHECKOUT = Path(__file__).parent.parent
FOLDER = CHECKOUT / "tests/data/releases" / __version__
# The test of these files knows them too.
EMAIL, PASSWORD, LINK = "ada@example.org", "spruce and larch", "the-link-of-the-fixture"
PICTURE = "picture-of-the-fixture"


def floor_plan():
    """The example block's, whose build-ups have the ids of the small example's."""
    plan = json.loads((CHECKOUT / "acoustics/data/block.json").read_bytes())["floorplan"]
    plan["details"] = {"slab-inner": {"through": "none", "bearing": "above"}}
    ground = plan["storeys"]["ground"]
    ground["underlay"] = {"image": PICTURE, "at_m": [-1, 14], "width_m": 25}
    ground["rooms"]["a-living"]["overrides"] = [{"part": "wall", "towards": "b-living", "buildup": "studs"}]
    ground["rooms"]["b-bath"] |= {"guessed": True, "ifc_spaces": ["0123456789abcdefghijkl"]}
    return plan


def every_kind_of_record():
    """The example, with the fields that it leaves out. The added values are made up."""
    design = json.loads((CHECKOUT / "acoustics/data/example.json").read_bytes())
    rising = {str(band): 20.0 + 2 * index for index, band in enumerate(BANDS)}
    board = {
        "material": "osb",
        "thickness_mm": 15,
        "product": dump(MATERIALS["osb"]) | {"id": "own", "name": "Own"},
    }
    studs = {"material": "cavity", "thickness_mm": 100, "connection": "multilayer-studs", "spacing_mm": 625}
    studs["interlayer"] = {"material": "rubber", "thickness_mm": 10}
    design["buildups"] |= {
        "studs": {
            "name": "Ściana ≥",
            "use": "wall",
            "layers": [board, studs, board],
            "stud_test": {"Dv": rising},
        },
        "measured": {"use": "wall", "measured": {"R": rising, "source": "Made up"}},
        "roof": {
            "use": "roof",
            "layers": [{"material": "clt", "thickness_mm": 180, "plies": 5, "density_kg_m3": 450}],
            "measured": {"Rw": 40, "Lnw": 85},
            "reference": {"ratings": {"Rw": 40}, "source": "Made up"},
        },
    }
    design["pairs"]["horizontal"] |= {"in_situ_correction": True}
    design["pairs"]["horizontal"]["flanks"][2] |= {
        "K_dB": {"Ff": 20, "Fd": rising},
        "receiver_buildup": "internal",
    }
    design["pairs"]["horizontal"]["flanks"][3] |= {"Dnf_dB": 65, "Dnf_length_m": 2.8}
    design["facades"]["street"] = {
        "room": "lower",
        "area_m2": 18,
        "wall_Rw": 50,
        "wall_Ctr": -6,
        "outdoor_dB": 65,
        "indoor_dB": 30,
        "openings": [{"area_m2": 2, "count": 2, "R": rising}, {"kind": "vent", "Dnew": 45, "Ctr": -2}],
    }
    design["floorplan"] = floor_plan()
    design |= {"margin_dB": 3, "targets": [{"descriptor": "DnT,w", "limit_dB": 58}]}
    return from_document(design | {"requirement_set": dump(next(iter(CURRENT.values())))})


def front_door():
    """A line for tests/test_released_names.py: each name, and of a function its arguments."""
    entries = []
    for name in acoustics.__all__:
        is_function = inspect.isfunction(offered := getattr(acoustics, name))
        entries.append(f"{name}({','.join(inspect.signature(offered).parameters)})" if is_function else name)
        if dataclasses.is_dataclass(offered):
            entries += [
                f"{name}.{field.name}" for field in dataclasses.fields(offered) if field.name[0] != "_"
            ]
    return " ".join(["acoustics", *entries]) + "\n"


def fill_database(design):
    from django.test import Client
    from django.urls import reverse

    from cltweb.accounts import teams
    from cltweb.accounts.models import Role, User
    from cltweb.accounts.tokens import digest
    from cltweb.api import tokens
    from cltweb.catalogue.models import MaterialEntry
    from cltweb.projects import store
    from cltweb.sharing import history

    user = User.objects.create_user(EMAIL, PASSWORD, name="Ada")
    team = user.found_team("Studio")
    teams.invite(team, user, Role.EDITOR)
    tokens.issue(user, "Script", can_write=False)
    material = MaterialEntry(team=team, key=f"own@{team.pk}")
    material.hold(dataclasses.replace(MATERIALS["osb"], id=material.key, name="The studio's board"))
    material.save()
    project = store.create(team, user, design.changed(name="First draft"))
    history.name_version(project, user, "Draft")
    store.edit(project, user, lambda _draft: design)
    project.links.create(digest=digest(LINK), label="The client", created_by=user)
    project.comments.create(section="buildups", key="floor", user=user, text="Too heavy?")
    project.comments.create(section="pairs", key="a-living|b-living", user=user, text="Line this wall?")
    Image.new("L", (40, 30), "white").save(sheet := io.BytesIO(), "WEBP")
    project.pictures.create(key=PICTURE, content=sheet.getvalue(), size=sheet.tell(), width=40, height=30)
    client = Client(headers={"Host": "localhost"})
    client.force_login(user)
    client.post(reverse("reports:issue", args=[project.pk]), {"purpose": "Tender"})
    client.logout()
    assert project.reports.exists()


def main():
    design = every_kind_of_record()
    FOLDER.mkdir(parents=True, exist_ok=True)
    (FOLDER / "design.json").write_text(json.dumps(to_document(design), ensure_ascii=False), "utf-8")
    (FOLDER / "names.txt").write_text(front_door(), "utf-8")
    with tempfile.TemporaryDirectory() as folder:
        os.environ |= {"CLTWEB_DATA_DIR": folder, "DATABASE_URL": ""}
        with application():
            from cltweb.server import backups, startup

            startup.prepare()
            fill_database(design)
            backups.back_up(backup := Path(folder) / "backup")
        (FOLDER / "database.sqlite3.gz").write_bytes(gzip.compress(backup.read_bytes(), mtime=0))


if __name__ == "__main__":
    main()
