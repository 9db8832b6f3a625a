import re
import shutil

from django.conf import settings as django_settings

from cltweb.plans.words import for_scripts
from cltweb.server import startup

SCRIPTS = django_settings.ASSETS_DIR / "static/js/plan"


def test_collected_modules_import_each_other_by_their_hashed_names(settings, tmp_path):
    settings.STATICFILES_FINDERS = ["django.contrib.staticfiles.finders.FileSystemFinder"]
    shutil.copytree(SCRIPTS, tmp_path / "source/js/plan")
    settings.STATICFILES_DIRS, settings.STATIC_ROOT = [tmp_path / "source"], tmp_path / "collected"
    settings.STORAGES = {"staticfiles": {"BACKEND": "cltweb.server.storage.StaticStorage"}}
    startup.collect_static_files()
    folder = tmp_path / "collected/js/plan"
    reached = [path.name for path in folder.glob("main.*.js")]
    for name in reached:
        reached += set(re.findall(r'"\./([^"]+)"', (folder / name).read_text("utf-8"))) - set(reached)
    assert [name for name in reached if not re.fullmatch(r"\w+\.[0-9a-f]{12}\.js", name)] == []
    assert {name.partition(".")[0] for name in reached} == {path.stem for path in SCRIPTS.glob("*.js")}


def test_the_scripts_use_just_the_words_that_they_are_given():
    text = "".join(path.read_text("utf-8") for path in SCRIPTS.glob("*.js"))
    assert set(re.findall(r'\b(?:words\.|say\(")(\w+)', text)) == for_scripts().keys()
