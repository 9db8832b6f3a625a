"""The state of a review: the choices so far with the user's draft on top, and applying them."""

import functools
from collections.abc import Mapping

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


def earlier_of(project: Project, design: Design) -> tuple[ModelImport, EarlierImport] | None:
    """The import that the project's plan stems from."""
    rows = list(project.imports.exclude(applied=None).order_by("-applied"))
    found = [
        parse(EarlierImport, {"reading": one.reading, "choices": one.choices, "plan": one.plan})
        for one in rows
    ]
    best = reimport.best_of(found, design)
    return next(((row, one) for row, one in zip(rows, found, strict=True) if one is best), None)


@transaction.atomic
def save_draft(one: ModelImport, posted: Mapping[str, object]) -> None:
    """Fields are named as "use:ROOM". What makes no sense is passed over when the draft is read."""
    one.refresh_from_db(fields=["draft"], from_queryset=ModelImport.objects.select_for_update())
    for name, value in posted.items():
        if name.partition(":")[0] in _FIELDS and name.isprintable() and len(one.draft) < _MOST_FIELDS:
            one.draft[name[:_LONGEST]] = "".join(filter(str.isprintable, " ".join(str(value).split())))[
                :_LONGEST
            ]
    one.save(update_fields=["draft"])


class Review:
    def __init__(self, project: Project, one: ModelImport, design: Design) -> None:
        self.design, self.draft = design, one.draft
        self.earlier = found[1] if (found := earlier_of(project, design)) else None
        self.reading = reimport.with_known_ids(parse(Reading, one.reading), design)
        self.remembered = memory.recall(project.team, self.reading, design)
        self.so_far = reimport.choices_so_far(self.reading, design, self.earlier, self.remembered)
        self.composition = reimport.composed(self.reading, self._choices(), design, self.so_far)

    def replacements(self, assembly: Assembly) -> dict[str, Buildup]:
        """The build-ups that can stand for it: the project's, and those that the team picked before."""
        flat = assembly.use in ("floor", "roof")
        return {
            key: one
            for key, one in (self.so_far.own | self.design.buildups).items()
            if one.horizontal == flat and key != assembly.key and not one.guessed
        }

    def _flag(self, name: str, before: bool) -> bool:
        return self.draft.get(name, "1" * before) == "1"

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
            own |= {picked: offered[picked]} if decision.own else {}
            for name, _mm in assembly.names(turned=decision.turned):
                option = self.draft.get(f"material:{name.key}")
                is_valid = option in (*OPTIONS, NOTHING, UNKNOWN)
                materials[name.key] = (
                    option if is_valid else self.so_far.materials.get(name.key, name.proposed)
                )
        return Choices(materials=materials, assemblies=decisions, rooms=rooms, own=own)

    @functools.cached_property
    def result(self) -> Design:
        """Raises `InputError`."""
        return reimport.merged(self.design, self.composition, self.earlier)


def apply(project: Project, user: User, one: ModelImport) -> bool:
    """As one entry of the history. Tells whether anything changed. Raises `InputError`."""
    review = Review(project, one, store.load(project))
    ready, version = review.result, project.version

    def change(design: Design) -> Design:
        """The work is done before the lock is taken, and again only if a colleague came between."""
        nonlocal review
        if project.version == version:
            return ready
        review = Review(project, one, design)
        return review.result

    summary = (
        gettext_noop("Changed the choices for the model “%(name)s”")
        if one.applied
        else gettext_noop("Imported the model “%(name)s”")
    )
    with transaction.atomic():
        revision = store.edit(project, user, change, summary % {"name": one.file_name[:120]})
        composition = review.composition
        record = {"reading": review.reading, "choices": composition.choices, "plan": composition.plan}
        fields = {name: dump(value) for name, value in record.items()}
        project.imports.filter(pk=one.pk).update(applied=timezone.now(), draft={}, **fields)
        applied = project.imports.exclude(applied=None).order_by("-applied").values_list("pk", flat=True)
        project.imports.filter(pk__in=list(applied[APPLIED_KEPT:])).delete()
        memory.keep(project.team, composition)
    return revision is not None
