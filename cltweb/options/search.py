"""The pages that search for options, for a pair or for a build-up alone, and apply one."""

import contextlib
import threading
from collections.abc import Callable, Iterator
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django.views.decorators.http import require_POST, require_safe

from acoustics.building.transmission import buildup_keys
from acoustics.design.alike import users_of
from acoustics.design.design import Design
from acoustics.design.evaluate import evaluate
from acoustics.elements.assess import assess
from acoustics.language import numeral
from acoustics.schema import InputError
from acoustics.search import front, options
from acoustics.search.options import Option, Outcome
from cltweb.accounts.throttle import client_address, throttled
from cltweb.options import drawings, freedom
from cltweb.options.proposals import Proposal
from cltweb.projects import access, store
from cltweb.projects.access import project_view
from cltweb.projects.models import Project
from cltweb.ui import charts
from cltweb.ui.numbers import figure
from cltweb.verdicts import rows

MAX_SEARCHES_A_MINUTE = 15
# One search at a time in a process leaves its other threads free for everyone else.
_searching = threading.Semaphore(1)
_searchers: dict[object, object] = {}
_WAIT_SECONDS = 3
_OTHERS_SHOWN = 6

limited = throttled("search", MAX_SEARCHES_A_MINUTE, 60)


def _card(project: Project, option: Option, pair: str | None, buildup: str, number: int) -> dict[str, Any]:
    design = store.load(project)
    others = [user for user in users_of(design, option.changed_buildups) if user != ("pairs", pair)]
    before = {row.subject: row for row in rows.of_subjects(design, others)}
    after = rows.worst_first(option.design, others)[:_OTHERS_SHOWN]
    return {
        "option": option,
        "parts": drawings.of(option),
        "copies": pair is None or pair in design.pairs,
        "result": assess(option.design.buildups[buildup]),
        "judgement": evaluate(option.design).pair(pair) if pair is not None else None,
        "others": [(before[row.subject], row) for row in after],
        "more": max(len(others) - _OTHERS_SHOWN, 0),
        "token": Proposal.token(
            project, option.design, pair, buildup, _("Option %(number)d") % {"number": number}
        ),
    }


def _front_chart(outcome: Outcome) -> charts.Chart | None:
    if len(outcome.front) < 2:
        return None
    values = outcome.front.values[:300]
    changes, thickness, mass, surplus = (
        values[:, c].round(1).tolist() for c in (front.CHANGES, front.THICKNESS, front.MASS, front.SURPLUS)
    )
    columns = [_("Changes"), _("Added mm"), _("Added kg/m²"), _("To spare, dB")]
    data = [
        {
            "type": "scatter",
            "mode": "markers",
            "name": _("Trade-off front"),
            "x": thickness,
            "y": mass,
            "text": [
                f"{columns[0]}: {numeral(c)}<br>{columns[3]}: {numeral(s)}"
                for c, s in zip(changes, surplus, strict=True)
            ],
            "marker": {"color": charts.MUTED, "opacity": 0.35, "size": 7},
            "hovertemplate": "%{text}<extra></extra>",
        },
        {
            "type": "scatter",
            "mode": "markers+text",
            "name": _("Options"),
            "x": [option.thickness_mm for option in outcome.options],
            "y": [option.mass_kg_m2 for option in outcome.options],
            "text": [str(number) for number in range(1, len(outcome.options) + 1)],
            "textfont": {"color": "#fff"},
            "marker": {"color": charts.ACCENT, "size": 18},
            "hoverinfo": "skip",
        },
    ]
    table = [[figure(value) for value in row] for row in zip(changes, thickness, mass, surplus, strict=True)]
    layout = charts.layout(charts.axis(columns[1]), charts.axis(columns[2]), 300)
    return charts.Chart("front", _("Trade-off front"), {"data": data, "layout": layout}, columns, table)


@contextlib.contextmanager
def turn(request: HttpRequest) -> Iterator[None]:
    """Wait briefly for this process's search slot. Nobody may hold or wait for it twice."""
    who = request.user.pk or client_address(request)
    if _searchers.setdefault(who, request) is not request:
        raise InputError(_("your last search is still running; search again in a moment"))
    try:
        if not _searching.acquire(timeout=_WAIT_SECONDS):
            raise InputError(_("the server is busy with other searches; search again in a moment"))
        try:
            yield
        finally:
            _searching.release()
    finally:
        del _searchers[who]


@limited
def _found(
    request: HttpRequest, project: Project, pair: str | None, buildup: str, search: Callable[[], Outcome]
) -> HttpResponse:
    context: dict[str, Any] = {"project": project}
    try:
        with turn(request):
            outcome = search()
        shown = outcome.options or filter(None, [outcome.nearest])
        cards = [_card(project, option, pair, buildup, number) for number, option in enumerate(shown, 1)]
        context |= {"outcome": outcome, "cards": cards, "chart": _front_chart(outcome), "buildup": buildup}
    except InputError as error:
        context["error"] = error.problems[0].message
    return render(request, "options/found.html", context)


@require_safe
@project_view()
def for_pair(request: HttpRequest, project: Project, record_id: UUID) -> HttpResponse:
    key, design = access.key_of(project, "pairs", record_id), store.load(project)
    pair = design.whole.pairs[key]
    if "search" in request.GET:
        return _found(
            request,
            project,
            key,
            pair.separating,
            lambda: options.for_pair(design, key, freedom.given(request, project)),
        )
    context = {
        "project": project,
        "title": design.title("pairs", key),
        "back": project.record_url("pairs", key),
        "judgement": evaluate(design).pair(key),
        "whole": bool(design.floorplan) or len(design.pairs) > 1,
        "limits": freedom.limits(design, [pair.separating, *sorted(buildup_keys(pair) - {pair.separating})]),
    }
    return render(request, "options/search.html", context)


@require_safe
@project_view()
def for_buildup(request: HttpRequest, project: Project, record_id: UUID) -> HttpResponse:
    key, design = access.key_of(project, "buildups", record_id), store.load(project)

    def search() -> Outcome:
        targets = freedom.number(request, "Rw", "Rw"), freedom.number(request, "Lnw", "Ln,w")
        return options.for_buildup(design, key, *targets, freedom.given(request, project))

    if "search" in request.GET:
        return _found(request, project, None, key, search)
    context = {
        "project": project,
        "title": design.title("buildups", key),
        "back": project.record_url("buildups", key),
        "result": assess(design.buildups[key]),
        "limits": freedom.limits(design, [key]),
    }
    return render(request, "options/search.html", context)


def home(project: Project) -> str:
    """Where the whole project is seen."""
    return reverse("plans:edit" if store.load(project).floorplan else "verdicts:overview", args=[project.pk])


@require_POST
@project_view()
def apply(request: HttpRequest, project: Project) -> HttpResponse:
    to_copies = "copy" in request.POST
    proposal = Proposal(project, request.POST.get("copy" if to_copies else "option", ""))
    buildup = proposal.buildup

    def change(design: Design) -> Design:
        nonlocal buildup
        if not to_copies:
            return proposal.applied(project, design)
        design, buildup = proposal.applied_to_copies(project, design)
        return design

    try:
        store.edit(project, access.author(request), change, gettext_noop("Applied an option of a search"))
        messages.success(request, _("The option is applied. One undo in the history takes it back."))
    except InputError as error:
        messages.error(request, str(error))
    if proposal.pair is not None:
        return redirect(project.record_url("pairs", proposal.pair))
    if proposal.facade is not None:
        return redirect(project.record_url("facades", proposal.facade))
    return redirect(project.record_url("buildups", buildup) if buildup else home(project))
