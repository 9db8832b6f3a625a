"""The database and the design file of each release, made by scripts/make_fixtures.py, must open whole."""

import gzip
import json
from pathlib import Path

import pytest
from django.core.management import call_command

from acoustics.design.evaluate import evaluate
from acoustics.design.file import load_design, to_document
from acoustics.design.results import to_json
from tests.servers import Installation

RELEASES = sorted((Path(__file__).parents[2] / "data/releases").iterdir())
OPEN_EVERYTHING = """
import json
from django.test import Client
from django.urls import reverse

client, visitor = Client(headers={"Host": "localhost"}), Client(headers={"Host": "localhost"})
client.post("/login/", {"username": "ada@example.org", "password": "spruce and larch"})
project = Project.objects.get(team__name="Studio")

def page(name, *rows):
    return client.get(reverse(name, args=[row.pk for row in rows])).getvalue().decode(errors="replace")

design = json.loads(page("projects:export", project))
records = [(section, key) for section in ("buildups", "pairs", "facades") for key in design[section]]
of_the_plan = {}
if "floorplan" in design:
    picture = client.get(reverse("plans:picture", args=[project.pk, "picture-of-the-fixture"]))
    of_the_plan = {
        "plan": "a-living|b-living" in page("plans:state", project),
        "picture": picture.getvalue().startswith(b"RIFF"),
        "found pair": "Line this wall?" in client.get(project.record_url("pairs", "a-living|b-living")).text,
    }
print(json.dumps({
    "design": design,
    "statuses": [client.get(project.record_url(*record)).status_code for record in records],
    "kept": of_the_plan | {
        "history": "First draft" in page("sharing:history", project),
        "version": project.named_versions.get().design().name == "First draft",
        "comment": "Too heavy?" in client.get(project.record_url("buildups", "floor")).text,
        "link": visitor.get("/shared/the-link-of-the-fixture/", follow=True).status_code == 200,
        "report": page("reports:issued", project, project.reports.get()).startswith("%PDF"),
        "material": "The studio" in page("buildups:team-picker", project),
        "token": "Script" in page("api:tokens"),
        "invitation": project.team.invitations.exists(),
    },
}))
"""


def missing(old, new, path=""):
    """The places where `new` lacks or alters something of `old`. A later version may add fields."""
    if isinstance(old, dict) and isinstance(new, dict):
        return [place for key in old for place in missing(old[key], new.get(key), f"{path}.{key}")]
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return missing(dict(enumerate(old)), dict(enumerate(new)), path)
    return [] if old == new else [path]


def document(release):
    return json.loads((release / "design.json").read_bytes())


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_a_released_design_file_opens_whole(release):
    design = load_design(release / "design.json")
    assert missing(document(release), to_document(design)) == []
    assert to_json(evaluate(design))["facades"].keys() >= {"north", "street"}


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_a_released_database_opens_whole(release, tmp_path):
    installation = Installation(tmp_path / "data")
    (tmp_path / "backup").write_bytes(gzip.decompress((release / "database.sqlite3.gz").read_bytes()))
    installation.run("manage", "restore", tmp_path / "backup", "--noinput")
    installation.run("manage", "prepare")
    found = json.loads(installation.shell(OPEN_EVERYTHING))
    assert missing(document(release), found["design"]) == []
    assert set(found["statuses"]) == {200}
    assert [name for name, is_kept in found["kept"].items() if not is_kept] == []


def test_the_migrations_match_the_models(db):
    call_command("makemigrations", "--check", "--dry-run")
