"""The product's settings, with a throwaway data folder and quick passwords."""

import atexit
import os
import shutil
import tempfile

# Of a developer's own settings only DATABASE_URL counts: Django makes a test database beside that one.
for name in [name for name in os.environ if name.startswith("CLTWEB_")]:
    del os.environ[name]
os.environ["CLTWEB_DATA_DIR"] = tempfile.mkdtemp(prefix="cltweb-tests-")
atexit.register(shutil.rmtree, os.environ["CLTWEB_DATA_DIR"], ignore_errors=True)
# The tests already fill every core, and on matrices this small further threads only spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from cltweb.settings import *  # noqa: F403
from cltweb.settings import DATA_DIR, DATABASES, STORAGES

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
STATIC_ROOT = None
STORAGES["staticfiles"] = {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"}
WHITENOISE_USE_FINDERS = True
WHITENOISE_AUTOREFRESH = True

DATABASES["default"]["CONN_MAX_AGE"] = 0  # the live server's threads must not outlive their database
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, since in memory all threads would share one connection and so one transaction.
    DATABASES["default"]["TEST"] = {"NAME": DATA_DIR / "test.sqlite3"}
    DATABASES["default"]["OPTIONS"]["init_command"] = "PRAGMA journal_mode=WAL; PRAGMA synchronous=OFF"
