"""Reading settings from environment variables. A bad value stops the program and names its variable."""

import importlib.util
import os
import re
import secrets
import tempfile
import zoneinfo
from collections.abc import Sequence
from email.utils import parseaddr
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

import dj_database_url
import platformdirs
from filelock import FileLock

from acoustics.schema import InputError, shown, unknown

YES, NO = ("1", "true", "yes", "on"), ("0", "false", "no", "off")
SHORTEST_KEY = 50
MAIL_PORTS = {"smtp": 25, "smtp+starttls": 587, "smtps": 465}


def text(name: str) -> str:
    """A variable's value. An empty one counts as not set, since compose files pass those on."""
    return os.environ.get(name, "").strip()


def choice(name: str, choices: Sequence[str], default: str) -> str:
    value = text(name).lower() or default
    if value not in choices:
        raise InputError(f"must be one of {', '.join(choices)}, not {shown(text(name))}", name)
    return value


def flag(name: str, default: bool) -> bool:
    return choice(name, YES + NO, str(int(default))) in YES


def whole_number(name: str, default: int, low: int, high: int) -> int:
    value = text(name) or str(default)
    if not re.fullmatch(r"[0-9]{1,9}", value) or not low <= int(value) <= high:
        raise InputError(f"must be a whole number from {low} to {high}, not {shown(value)}", name)
    return int(value)


def hosts(name: str) -> list[str]:
    names = text(name).lower().replace(",", " ").split()
    for host in names:
        if not re.fullmatch(r"[a-z0-9.-]+|\[[0-9a-f:.]+\]", host):
            raise InputError(
                f"{shown(host)} is not a host name such as cltweb.example.org, without scheme or port",
                name,
            )
    return names


def time_zone(name: str) -> str:
    value = text(name) or "UTC"
    try:
        zoneinfo.ZoneInfo(value)
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        raise InputError(unknown("time zone", value, zoneinfo.available_timezones()), name) from None
    return value


def data_folder(name: str) -> Path:
    folder = Path(text(name) or platformdirs.user_data_dir("cltweb")).expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise InputError(f"cannot use {folder} as the data folder: {error.strerror}", name) from None
    return folder


def secret_key(name: str, file: Path) -> str:
    """The key given in the variable, or else the one in the file, which is made on first use."""
    if not text(name) and not file.exists():
        # Processes that start together must agree on one key, and none may read half of it.
        with FileLock(file.with_suffix(".lock")):
            if not file.exists():
                descriptor, draft = tempfile.mkstemp(dir=file.parent)  # readable by its owner alone
                with open(descriptor, "w", encoding="ascii") as stream:
                    stream.write(secrets.token_urlsafe(SHORTEST_KEY))
                    stream.flush()
                    os.fsync(descriptor)
                os.replace(draft, file)
    key = text(name) or file.read_text(encoding="utf-8", errors="replace").strip()
    if len(key) < SHORTEST_KEY or len(set(key)) < 5:
        raise InputError(
            f"must be at least {SHORTEST_KEY} random characters", name if text(name) else str(file)
        )
    return key


def database(name: str, default_file: Path) -> dict[str, Any]:
    """Django's settings for PostgreSQL or SQLite. Messages never quote the URL, which holds a password."""
    url, example = text(name), "postgresql://USER:PASSWORD@HOST/DATABASE"
    if not url:
        return _sqlite(default_file)
    if not url.startswith(("postgres://", "postgresql://", "sqlite:///")):
        raise InputError(f"must have the form {example} or sqlite:///FILE", name)
    try:
        settings = dj_database_url.parse(url, conn_max_age=600, conn_health_checks=True)
    except ValueError:
        raise InputError(
            f"must have the form {example}, with signs such as / and # %-encoded", name
        ) from None
    if not settings["NAME"]:
        raise InputError(f"names no database; it must have the form {example}", name)
    if url.startswith("sqlite"):
        return _sqlite(Path(settings["NAME"]).resolve())
    if not importlib.util.find_spec("psycopg"):
        raise InputError('PostgreSQL needs its driver: pip install "psycopg[binary]"', name)
    return {**settings, "OPTIONS": {"connect_timeout": 10} | settings.get("OPTIONS", {})}


def _sqlite(file: Path) -> dict[str, Any]:
    return {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": file,
        "CONN_MAX_AGE": None,
        "OPTIONS": {
            # Writers queue at the start of a transaction instead of failing in its middle.
            "transaction_mode": "IMMEDIATE",
            "timeout": 20,
            # FULL puts each commit on the disk before the user is told that it is saved.
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
        },
    }


def mail_server(name: str) -> dict[str, Any]:
    """Django's EMAIL_ settings from a URL such as ``smtp+starttls://USER:PASSWORD@HOST:587``."""
    problem = InputError(
        f"must have the form SCHEME://USER:PASSWORD@HOST:PORT, with a scheme of {', '.join(MAIL_PORTS)}", name
    )
    try:
        url = urlsplit(text(name))
        port = url.port
    except ValueError:
        raise problem from None
    if url.scheme not in MAIL_PORTS or not url.hostname:
        raise problem
    return {
        "EMAIL_HOST": url.hostname,
        "EMAIL_PORT": port or MAIL_PORTS[url.scheme],
        "EMAIL_HOST_USER": unquote(url.username or ""),
        "EMAIL_HOST_PASSWORD": unquote(url.password or ""),
        "EMAIL_USE_TLS": url.scheme == "smtp+starttls",
        "EMAIL_USE_SSL": url.scheme == "smtps",
        "EMAIL_TIMEOUT": 10,
    }


def mail_address(name: str) -> str:
    if not re.fullmatch(r"[^@\s]+@[^@\s]+", parseaddr(text(name))[1]):
        raise InputError("must be the address that mail is sent from, such as cltweb@example.org", name)
    return text(name)
