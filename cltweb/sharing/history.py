"""Going back in a project's history. Each step back is itself an entry, so nothing is ever lost by one."""

import json
from collections.abc import Callable

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from acoustics.design.design import Design
from acoustics.design.file import to_document
from acoustics.schema import InputError
from cltweb.accounts.models import User
from cltweb.projects import changes, merging, store, words
from cltweb.projects.changes import Change, Snapshot
from cltweb.projects.models import Project, Revision

MAX_NAMED_VERSIONS = 100


def undo(project: Project, user: User, revision: Revision) -> bool:
    """Take back one entry and keep the later ones. False if it is undone already; raises `InputError`."""

    def change(design: Design) -> Design:
        return changes.put(design, [(c["section"], c["key"], _undone(c, design)) for c in revision.changes])

    return store.edit(project, user, change, gettext_noop("Undid a change")) is not None


def _undone(change: Change, design: Design) -> Snapshot | None:
    now = changes.snapshot(design, change["section"], change["key"])
    before, after = (
        changes.up_to_date(change["section"], change["key"], data)
        for data in (change["before"], change["after"])
    )
    try:
        return merging.merge(after, before, now, merging.OnClash.KEEP_BOTH)
    except merging.ClashError:
        message = _(
            "%(subject)s was changed again since. Undo the later change first, or go back to before both."
        )
        raise InputError(message % {"subject": words.subject(change, design)}) from None


def design_after(project: Project, revision: Revision) -> Design:
    """The design as this entry left it."""
    design = store.load(project)
    later = project.revisions.filter(version__gt=revision.version).values_list("changes", flat=True)
    # Newest first, so that each record ends up as it was before the oldest of these changes.
    earlier = {(c["section"], c["key"]): c["before"] for made in later.iterator() for c in made}
    return changes.put(design, [(section, key, data) for (section, key), data in earlier.items()])


def restore(project: Project, user: User, earlier: Callable[[], Design], seen: str, summary: str) -> None:
    """Go back to an earlier design, provided that the project is still at the version the user has `seen`."""

    def change(_newest: Design) -> Design:
        if str(project.version) != seen:
            raise InputError(_("The project has changed meanwhile. Check the list again before you restore."))
        return earlier()

    store.edit(project, user, change, summary)


def name_version(project: Project, user: User, name: str) -> None:
    if project.named_versions.count() >= MAX_NAMED_VERSIONS:
        message = _("A project can have %(limit)d named versions. Delete one first.")
        raise InputError(message % {"limit": MAX_NAMED_VERSIONS})
    document = json.dumps(to_document(store.load(project)), ensure_ascii=False)
    project.named_versions.create(name=name, user=user, document=document)
