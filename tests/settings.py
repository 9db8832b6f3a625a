"""The product's settings, with a throwaway data folder and quick passwords."""

import atexit
import os
import shutil
import tempfile

os.environ["CLTWEB_DATA_DIR"] = tempfile.mkdtemp(prefix="cltweb-tests-")
atexit.register(shutil.rmtree, os.environ["CLTWEB_DATA_DIR"], ignore_errors=True)

from cltweb.settings import *  # noqa: F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
STATIC_ROOT = None
WHITENOISE_USE_FINDERS = True
WHITENOISE_AUTOREFRESH = True
