from typing import Any

from django.core.management import BaseCommand

from cltweb.server import startup


class Command(BaseCommand):
    help = "Before serving with another server: migrate, load the built-in data, collect static files."

    def handle(self, *args: Any, **options: Any) -> None:
        startup.prepare()
