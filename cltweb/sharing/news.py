"""Whether a project has changed since a page was made (the browser's half is static/js/news.js)."""

from django.http import HttpRequest, JsonResponse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from cltweb.projects import store, words
from cltweb.projects.access import project_view
from cltweb.projects.models import Project, Revision

_REVISIONS_READ, _AUTHORS_NAMED = 20, 3


@require_safe
@project_view()
@never_cache
def news(request: HttpRequest, project: Project) -> JsonResponse:
    """The project's version and, if that is not `since`, what happened. `own`: all by this user."""
    since = request.GET.get("since", "")
    if not since.isdecimal() or len(since) > 9 or int(since) == project.version:
        return JsonResponse({"version": project.version})
    # The history is the team's, so a client learns neither who nor what.
    later = project.revisions.filter(version__gt=int(since)).select_related("user")
    revisions = list(later[:_REVISIONS_READ]) if project.role else []
    others = [revision for revision in revisions if revision.user != request.user]
    own = 0 < len(revisions) < _REVISIONS_READ and not others
    text = _("You have changed this project elsewhere.") if own else _news_in_words(project, others)
    return JsonResponse({"version": project.version, "own": own, "text": text})


def _news_in_words(project: Project, revisions: list[Revision]) -> str:
    if not revisions:
        return _("This project has changed.")
    authors = list(dict.fromkeys(str(revision.user or _("Someone")) for revision in revisions))
    made = {(c["section"], c["key"]): c for revision in reversed(revisions) for c in revision.changes}
    what = words.subject(made.popitem()[1], store.load(project)) if len(made) == 1 else _("This project")
    return _("%(what)s: changed by %(who)s.") % {"what": what, "who": ", ".join(authors[:_AUTHORS_NAMED])}
