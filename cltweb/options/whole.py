"""The pages that search the whole project: for every pair and façade, or for one façade."""

import json
from collections.abc import Iterator
from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponseBase, StreamingHttpResponse
from django.middleware.csrf import get_token
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from acoustics.design.design import Design
from acoustics.design.evaluate import evaluate
from acoustics.schema import InputError
from acoustics.search.moves import Freedom
from acoustics.search.project.options import ProjectOutcome, searching
from cltweb.options import drawings, freedom, search
from cltweb.options.proposals import Proposal
from cltweb.projects import access, store
from cltweb.projects.access import project_view
from cltweb.projects.models import Project
from cltweb.verdicts.addresses import subject_url

MAX_SECONDS = 90
_UNFIXED_SHOWN = 40


def _shown(project: Project, outcome: ProjectOutcome, facade: str | None) -> dict[str, Any]:
    cards = [
        {
            "option": option,
            "parts": drawings.of(option),
            "judged": facade and evaluate(option.design).facade(facade),
            "token": project.can_edit
            and Proposal.token(project, option.design, None, "", option.labels[0], facade),
        }
        for option in outcome.options or filter(None, [outcome.nearest])
    ]
    unfixed = [
        (group, len(group.keys) - 1, subject_url(project, group.section, group.keys[0]))
        for group in outcome.unfixed[:_UNFIXED_SHOWN]
    ]
    more = sum(len(group.keys) for group in outcome.unfixed[_UNFIXED_SHOWN:])
    return {"outcome": outcome, "cards": cards, "unfixed": unfixed, "more": more}


def _lines(
    request: HttpRequest, project: Project, design: Design, given: Freedom, facade: str | None
) -> Iterator[dict[str, Any]]:
    """Each stage as it begins, then the result. A reader who leaves ends the search."""
    stages = searching(design, given, None if facade is None else ("facades", facade), MAX_SECONDS)
    try:
        with search.turn(request):
            while True:
                yield next(stages)._asdict()
    except StopIteration as end:
        context = _shown(project, end.value, facade)
    except InputError as error:
        context = {"errors": [problem.message for problem in error.problems]}
    yield {"html": render_to_string("options/all_found.html", context | {"project": project}, request)}


@search.limited
def _stream(request: HttpRequest, project: Project, facade: str | None) -> HttpResponseBase:
    get_token(request)  # its cookie must go out before the body
    try:
        lines = _lines(request, project, store.load(project), freedom.given(request, project), facade)
    except InputError as error:
        lines = iter([{"html": render_to_string("options/all_found.html", {"errors": [str(error)]})}])
    # Neither compression nor a proxy may hold a line back.
    headers = {"Content-Encoding": "identity", "X-Accel-Buffering": "no", "Cache-Control": "no-store"}
    return StreamingHttpResponse(
        (f"{json.dumps(line)}\n" for line in lines), "application/x-ndjson", headers=headers
    )


def _page(request: HttpRequest, project: Project, facade: str | None) -> HttpResponseBase:
    if "search" in request.GET:
        return _stream(request, project, facade)
    design = store.load(project)
    used = [key for _path, section, key in design.references() if section == "buildups"]
    context: dict[str, Any] = {"project": project, "design": design, "back": search.home(project)}
    context["heading"] = _("Make all pass")
    if facade is not None:
        used = list(filter(None, [design.whole.facades[facade].wall]))
        context |= {
            "heading": _("Make it pass"),
            "title": design.title("facades", facade),
            "back": project.record_url("facades", facade),
            "judged": evaluate(design).facade(facade),
        }
    context["limits"] = freedom.limits(design, dict.fromkeys(used))
    return render(request, "options/all.html", context)


@require_safe
@project_view()
def for_all(request: HttpRequest, project: Project) -> HttpResponseBase:
    return _page(request, project, None)


@require_safe
@project_view()
def for_facade(request: HttpRequest, project: Project, record_id: UUID) -> HttpResponseBase:
    return _page(request, project, access.key_of(project, "facades", record_id))
