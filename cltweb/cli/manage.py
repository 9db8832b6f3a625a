"""``cltweb manage``: Django's commands."""

import os

from django.core.management import execute_from_command_line


def run(arguments: list[str]) -> int:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "cltweb.settings")
    execute_from_command_line(["cltweb manage", *arguments])
    return 0
