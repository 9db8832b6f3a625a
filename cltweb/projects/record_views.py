"""What can be done to any build-up, room, pair or façade: duplicate it, or delete it."""

import dataclasses
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from acoustics.design.design import SECTIONS, Design, Section
from acoustics.language import quoted
from acoustics.schema import InputError
from cltweb.projects import access, store
from cltweb.projects.access import project_view
from cltweb.projects.forms import own_name
from cltweb.projects.models import Project

_USERS_NAMED = 5


def _key(project: Project, section: Section, record_id: UUID) -> str:
    if section not in SECTIONS:
        raise Http404
    return access.key_of(project, section, record_id)


@require_POST
@project_view()
def duplicate(request: HttpRequest, project: Project, section: Section, record_id: UUID) -> HttpResponse:
    key = _key(project, section, record_id)
    design = store.load(project)
    name = own_name(design.title(section, key), design, section)
    copy = dataclasses.replace(getattr(design, section)[key], name=name)
    try:
        key = store.add(project, access.author(request), section, copy)
    except InputError as error:
        messages.error(request, str(error))
    return redirect(project.record_url(section, key))


@require_POST
@project_view()
def delete(request: HttpRequest, project: Project, section: Section, record_id: UUID) -> HttpResponse:
    key = _key(project, section, record_id)
    title = store.load(project).title(section, key)

    def remove(design: Design) -> Design:
        if users := design.users(section, key):
            names = ", ".join(quoted(design.title(*user)) for user in users[:_USERS_NAMED])
            if len(users) > _USERS_NAMED:
                names += "…"
            raise InputError(
                _("“%(name)s” cannot be deleted, because %(users)s would be left without it.")
                % {"name": title, "users": names}
            )
        return design.with_record(section, key, None)

    try:
        store.edit(project, access.author(request), remove)
    except InputError as error:
        messages.error(request, str(error))
        return redirect(project.record_url(section, key))
    messages.success(request, _("Deleted “%(name)s”. The history can undo that.") % {"name": title})
    return redirect(f"{'pairs' if section == 'rooms' else section}:list", project.pk)
