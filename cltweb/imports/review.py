"""The state of a review: the choices so far with the user's draft on top, and applying them."""

import functools
from collections.abc import Mapping
from typing import NamedTuple

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_noop

from acoustics.design.design import Design
from acoustics.elements.buildup import Buildup
from acoustics.ifc import reimport
from acoustics.ifc.assemblies import Assembly
from acoustics.ifc.compose import Choices, Composition, Decision, RoomChoice
from acoustics.ifc.proposals import NOTHING, OPTIONS, UNKNOWN
from acoustics.ifc.reading import Reading
from acoustics.ifc.reimport import EarlierImport
from acoustics.schema import dump, parse
from acoustics.uses import USES
from cltweb.accounts.models import User
from cltweb.imports import memory
from cltweb.imports.models import ModelImport
from cltweb.projects import store
from cltweb.projects.models import Project

# Earlier imports are kept so that the next one still knows its base after an undo.
APPLIED_KEPT = 5
_FIELDS = ("material", "confirmed", "turned", "own", "use", "dwelling", "rooms")
_MOST_FIELDS, _LONGEST = 20_000, 200


class AppliedImport(NamedTuple):
    """An import that was applied: its row, and what the row holds as a record."""

    row: ModelImport
    earlier: EarlierImport


def earlier_of(project: Project, design: Design) -> AppliedImport | None:
    """The import that the project's plan stems from."""
    applied = [
        AppliedImport(
            row, parse(EarlierImport, {"reading": row.reading, "choices": row.choices, "plan": row.plan})
        )
        for row in project.imports.exclude(applied=None).order_by("-applied")
    ]
    best = reimport.best_of([candidate.earlier for candidate in applied], design)
    return next((candidate for candidate in applied if candidate.earlier is best), None)


@transaction.atomic
def save_draft(model_import: ModelImport, posted: Mapping[str, object]) -> None:
    """Add posted fields, named as "use:ROOM", to the draft. Nonsense is passed over when it is read."""
    model_import.refresh_from_db(fields=["draft"], from_queryset=ModelImport.objects.select_for_update())
    for name, value in posted.items():
        if (
            name.partition(":")[0] in _FIELDS
            and name.isprintable()
            and len(model_import.draft) < _MOST_FIELDS
        ):
            text = "".join(filter(str.isprintable, " ".join(str(value).split())))
            model_import.draft[name[:_LONGEST]] = text[:_LONGEST]
    model_import.save(update_fields=["draft"])


class Review:
    """A model that was read, composed with the choices so far and the user's draft."""

    def __init__(self, project: Project, model_import: ModelImport, design: Design) -> None:
        self.design, self.draft = design, model_import.draft
        self.earlier = found.earlier if (found := earlier_of(project, design)) else None
        self.reading = reimport.with_known_ids(parse(Reading, model_import.reading), design)
        self.remembered = memory.recall(project.team, self.reading, design)
        self.so_far = reimport.choices_so_far(self.reading, design, self.earlier, self.remembered)
        self.composition = reimport.composed(self.reading, self._choices(), design, self.so_far)

    def replacements(self, assembly: Assembly) -> dict[str, Buildup]:
        """The build-ups that can stand for it: the project's, and those that the team picked before."""
        flat = assembly.use in ("floor", "roof")
        return {
            key: buildup
            for key, buildup in (self.so_far.own | self.design.buildups).items()
            if buildup.horizontal == flat and key != assembly.key and not buildup.guessed
        }

    def _flag(self, name: str, before: bool) -> bool:
        return self.draft[name] == "1" if name in self.draft else before

    def _room(self, key: str) -> RoomChoice:
        room = self.reading.rooms[key].room
        before = self.so_far.rooms.get(key) or RoomChoice(use=room.use, dwelling=room.dwelling)
        use = self.draft.get(f"use:{key}")
        return RoomChoice(
            use=use if use in USES else before.use,
            dwelling=self.draft.get(f"dwelling:{key}", before.dwelling),
            confirmed=self._flag("rooms", before.confirmed),
        )

    def _choices(self) -> Choices:
        rooms = {key: self._room(key) for key in self.reading.rooms}
        materials, decisions, own = {}, {}, dict[str, Buildup]()
        for assembly in Composition(self.reading, Choices(rooms=rooms)).areas:
            key, before, offered = assembly.key, self.so_far.on(assembly), self.replacements(assembly)
            picked = self.draft.get(f"own:{key}", before.own)
            decisions[key] = decision = Decision(
                confirmed=self._flag(f"confirmed:{key}", before.confirmed),
                turned=self._flag(f"turned:{key}", before.turned),
                own=picked if picked in offered else None,
            )
            if decision.own:
                own[picked] = offered[picked]
            for name, _mm in assembly.names(turned=decision.turned):
                option = self.draft.get(f"material:{name.key}")
                is_valid = option in (*OPTIONS, NOTHING, UNKNOWN)
                materials[name.key] = (
                    option if is_valid else self.so_far.materials.get(name.key, name.proposed)
                )
        return Choices(materials=materials, assemblies=decisions, rooms=rooms, own=own)

    @functools.cached_property
    def result(self) -> Design:
        """The design with the model merged into it. Raises `InputError`."""
        return reimport.merged(self.design, self.composition, self.earlier)


def apply(project: Project, user: User, model_import: ModelImport) -> bool:
    """Apply a review as one entry of the history, and tell whether anything changed. Raises `InputError`."""
    review = Review(project, model_import, store.load(project))
    ready, version = review.result, project.version

    def change(design: Design) -> Design:
        """The work is done before the lock is taken, and again only if a colleague came between."""
        nonlocal review
        if project.version == version:
            return ready
        review = Review(project, model_import, design)
        return review.result

    summary = (
        gettext_noop("Changed the choices for the model “%(name)s”")
        if model_import.applied
        else gettext_noop("Imported the model “%(name)s”")
    )
    with transaction.atomic():
        revision = store.edit(project, user, change, summary % {"name": model_import.file_name[:120]})
        composition = review.composition
        record = {"reading": review.reading, "choices": composition.choices, "plan": composition.plan}
        fields = {name: dump(value) for name, value in record.items()}
        project.imports.filter(pk=model_import.pk).update(applied=timezone.now(), draft={}, **fields)
        applied = project.imports.exclude(applied=None).order_by("-applied").values_list("pk", flat=True)
        project.imports.filter(pk__in=list(applied[APPLIED_KEPT:])).delete()
        memory.remember(project.team, composition)
    return revision is not None
