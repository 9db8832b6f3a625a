"""``cltweb manage``: Django's commands."""

import contextlib
import os
from collections.abc import Iterator

import django
from django.core.management import execute_from_command_line
from django.db import DatabaseError, connection

from acoustics.schema import InputError


@contextlib.contextmanager
def application() -> Iterator[None]:
    """Set Django up, and turn a database that cannot be used into a message."""
    # Someone who works on another Django project may have this variable set.
    os.environ["DJANGO_SETTINGS_MODULE"] = "cltweb.settings"
    django.setup()
    try:
        yield
    except DatabaseError as error:
        raise InputError(f"cannot use the database {connection.settings_dict['NAME']}: {error}") from None


def run(arguments: list[str]) -> int:
    with application():
        from cltweb.server import startup

        # These two are the first thing that people run on an empty data folder.
        if arguments[:1] == ["createsuperuser"]:
            startup.prepare_database()
        elif arguments[:1] == ["runserver"]:
            startup.prepare()
        execute_from_command_line(["cltweb manage", *arguments])
    return 0
