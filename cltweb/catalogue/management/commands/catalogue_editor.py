from argparse import ArgumentParser
from typing import Any

from django.contrib.auth.models import Group
from django.core.management.base import BaseCommand, CommandError

from cltweb.accounts.models import User
from cltweb.catalogue import builtin


class Command(BaseCommand):
    help = "Let an existing user keep the catalogue in the admin site, and nothing else there."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("email")

    def handle(self, email: str, **options: Any) -> None:
        builtin.load()
        user = User.objects.filter(email=User.normalize_username(email)).first()
        if user is None:
            raise CommandError(f"nobody has signed up as {email}", returncode=2)
        user.groups.add(Group.objects.get(name=builtin.EDITORS))
        user.is_staff = True
        user.save(update_fields=["is_staff"])
        self.stdout.write(f"{user.email} is now a catalogue editor.")
