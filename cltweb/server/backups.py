"""Copying the whole database to a file and back, in the database's own format.

Such a copy does not depend on today's models, so a later version can restore it and migrate.
"""

import os
import shutil
import sqlite3
import subprocess
import tempfile
from contextlib import closing
from pathlib import Path

from django.conf import settings
from django.db import DatabaseError, connection
from django.utils import timezone

from acoustics.schema import InputError
from cltweb.accounts.models import Team

SIGNATURES = {"sqlite": b"SQLite format 3\0", "postgresql": b"PGDMP"}
OUR_TABLE = Team._meta.db_table


def back_up(target: Path) -> None:
    """Write a consistent copy, also while the server runs. It appears whole or not at all."""
    if target.exists():
        raise InputError("exists already; a backup never overwrites a file", str(target))
    if not target.parent.is_dir():
        raise InputError("there is no such folder", str(target.parent))
    # A mistyped data folder must not give a nightly backup of nothing.
    if not has_data():
        raise InputError(f"the database {connection.settings_dict['NAME']} holds no cltweb data")
    with tempfile.TemporaryDirectory(dir=target.parent) as folder:
        draft = Path(folder) / "backup"
        draft.touch(mode=0o600)
        if connection.vendor == "sqlite":
            with closing(sqlite3.connect(draft)) as copy:
                connection.connection.backup(copy)
                copy.execute("PRAGMA journal_mode=DELETE")  # one file, which opens on read-only media too
        else:
            _postgres("pg_dump", "--format=custom", f"--file={draft}")
        with draft.open("rb+") as written:
            os.fsync(written.fileno())
        draft.replace(target)


def has_data() -> bool:
    return OUR_TABLE in connection.introspection.table_names()


def restore(source: Path) -> Path | None:
    """Replace the database by a backup, all or nothing. Returns where the replaced data is kept."""
    with source.open("rb") as stream:
        start = stream.read(16)
    made_on = next((vendor for vendor, signature in SIGNATURES.items() if start.startswith(signature)), None)
    if made_on is None:
        raise InputError("is not a backup of cltweb", str(source))
    if made_on != connection.vendor:
        raise InputError(f"is a backup from {made_on}, but this server uses {connection.vendor}", str(source))
    safety_copy = settings.DATA_DIR / f"before-restore-{timezone.now():%Y%m%d-%H%M%S-%f}.backup"
    if made_on == "sqlite":
        _restore_sqlite(source, safety_copy)
    else:
        _restore_postgres(source, safety_copy)
    return safety_copy if safety_copy.exists() else None


def _restore_sqlite(source: Path, safety_copy: Path) -> None:
    with closing(sqlite3.connect(f"{source.resolve().as_uri()}?mode=ro", uri=True)) as backup:
        try:
            (verdict,) = backup.execute("PRAGMA integrity_check(1)").fetchone()
            backup.execute(f"SELECT 1 FROM {OUR_TABLE}").fetchone()
        except sqlite3.DatabaseError as error:
            verdict = str(error)
        if verdict != "ok":
            raise InputError(f"is damaged, or not a backup of cltweb: {verdict}", str(source))
        try:
            if has_data():
                back_up(safety_copy)
        except (DatabaseError, sqlite3.DatabaseError) as error:
            # SQLite reports a damaged file by the base class, and a locked one or a full disk by subclasses.
            if type(error) not in (DatabaseError, sqlite3.DatabaseError):
                raise
            _set_aside(safety_copy)
        connection.ensure_connection()
        backup.backup(connection.connection)


def _set_aside(safety_copy: Path) -> None:
    connection.close()
    for suffix in ("", "-wal", "-shm"):
        if (file := Path(f"{connection.settings_dict['NAME']}{suffix}")).exists():
            shutil.move(file, f"{safety_copy}{suffix}")


def _restore_postgres(source: Path, safety_copy: Path) -> None:
    with tempfile.TemporaryDirectory(dir=settings.DATA_DIR) as folder:
        script = Path(folder) / "restore.sql"
        _run(["pg_restore", "--no-owner", "--no-privileges", f"--file={script}", str(source.resolve())])
        if f" {OUR_TABLE} " not in _run(["pg_restore", "--list", str(source.resolve())]):
            raise InputError("is not a backup of cltweb", str(source))
        if has_data():
            back_up(safety_copy)
        # pg_restore --clean would leave tables that are newer than the backup, and trip over their keys.
        quote = connection.ops.quote_name
        drops = [f"--command=DROP TABLE {quote(t)} CASCADE" for t in connection.introspection.table_names()]
        _postgres(
            "psql", "--no-psqlrc", "--single-transaction", "--set=ON_ERROR_STOP=1", *drops, f"--file={script}"
        )


def _postgres(program: str, *options: str) -> None:
    """Run one of PostgreSQL's programs on our database, with the password in its environment."""
    command, variables = connection.client.settings_to_cmd_args_env(connection.settings_dict, options)
    _run([program, "--no-password", *command[1:]], variables)


def _run(command: list[str], variables: dict[str, str] | None = None) -> str:
    if not shutil.which(command[0]):
        raise InputError(f"{command[0]} is not installed; it comes with PostgreSQL's client programs")
    environment = {**os.environ, **(variables or {})}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise InputError(f"{command[0]} failed, and the database is unchanged: {done.stderr.strip()}")
    return done.stdout
