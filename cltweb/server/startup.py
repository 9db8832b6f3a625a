"""Bringing a data folder and a database up to date, before serving from them."""

import contextlib
import hashlib
from collections.abc import Iterator
from pathlib import Path

from django.conf import settings
from django.contrib.staticfiles.finders import get_finders
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from filelock import FileLock

from acoustics.schema import InputError
from cltweb.catalogue import builtin
from cltweb.imports import jobs
from cltweb.projects import example

ADVISORY_LOCK = int.from_bytes(b"cltweb")


@contextlib.contextmanager
def startup_lock() -> Iterator[None]:
    """Wait for other processes that are starting on this data folder or this database."""
    with FileLock(settings.DATA_DIR / "start.lock"):
        if connection.vendor != "postgresql":
            yield
            return
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_lock(%s)", [ADVISORY_LOCK])
        try:
            yield
        finally:
            connection.close()  # which releases the lock


def prepare() -> None:
    prepare_database()
    jobs.sweep()
    if not settings.DEBUG:
        collect_static_files()


def prepare_database() -> None:
    with startup_lock():
        migrate()
        builtin.load()
        example.load()


def migrate() -> None:
    executor = MigrationExecutor(connection)
    loader = executor.loader
    known = set(loader.disk_migrations).union(*(each.replaces for each in loader.disk_migrations.values()))
    if newer := sorted(
        key for key in loader.applied_migrations.keys() - known if key[0] in loader.migrated_apps
    ):
        raise InputError(
            f"the database was made by a newer version of cltweb (migration {'.'.join(newer[0])}); "
            "upgrade cltweb, or restore a backup made by this version"
        )
    if executor.migration_plan(loader.graph.leaf_nodes()):
        call_command("migrate", interactive=False, verbosity=0)


def collect_static_files() -> None:
    """Hash and compress the static files, unless that was done for these very files."""
    digest = hashlib.sha256()
    found = (entry for finder in get_finders() for entry in finder.list([]))
    for name, source in sorted((name, storage.path(name)) for name, storage in found):
        digest.update(name.encode() + Path(source).read_bytes())
    stamp = Path(settings.STATIC_ROOT) / "sources.sha256"
    with FileLock(settings.DATA_DIR / "static.lock"):
        if not stamp.exists() or stamp.read_text() != digest.hexdigest():
            stamp.unlink(missing_ok=True)
            call_command("collectstatic", interactive=False, verbosity=0)
            stamp.write_text(digest.hexdigest())
