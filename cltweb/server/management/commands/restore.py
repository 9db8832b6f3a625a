import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand

from acoustics.schema import InputError
from cltweb.server import backups, startup


class Command(BaseCommand):
    help = "Replace the whole database by a backup. Stop the server first."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--noinput", "--no-input", action="store_true", help="do not ask first")

    def handle(self, *args: Any, file: Path, noinput: bool, **options: Any) -> None:
        if not noinput:
            self.stdout.write(
                f"This replaces all projects and accounts by those in {file}. Type yes to go on."
            )
            if sys.stdin.readline().strip().lower() != "yes":
                raise InputError("nothing was restored; answer yes, or pass --noinput")
        if safety_copy := backups.restore(file):
            self.stdout.write(f"The data that was replaced is kept in {safety_copy}.")
        startup.prepare_database()
        self.stdout.write(f"Restored {file}.")
