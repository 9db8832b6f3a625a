"""Error responses: a page for a browser, a sentence for htmx, JSON for the API."""

from collections.abc import Iterable

from django.conf import settings
from django.core.exceptions import DisallowedHost, TooManyFieldsSent, TooManyFilesSent
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from acoustics.schema import Problem

TITLES = {
    403: gettext_lazy("Not allowed"),
    404: gettext_lazy("Page not found"),
    413: gettext_lazy("Too large"),
    429: gettext_lazy("Too many requests"),
    500: gettext_lazy("Something went wrong"),
}


def problems_response(problems: Iterable[Problem], status: int) -> JsonResponse:
    """The one form of the API's errors."""
    errors = [{"path": problem.path, "message": problem.message} for problem in problems]
    return JsonResponse({"errors": errors}, status=status)


def error_response(request: HttpRequest, status: int, message: str) -> HttpResponse:
    if request.path_info.startswith("/api/"):
        return problems_response([Problem((), message)], status)
    if request.headers.get("HX-Request"):
        return HttpResponse(message, status=status, content_type="text/plain; charset=utf-8")
    # Rendered without the request, so that the page needs neither a session nor the database.
    context = {"status": status, "title": TITLES.get(status, _("Request not understood")), "message": message}
    return HttpResponse(render_to_string("errors/error.html", context), status=status)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, DisallowedHost):
        message = _("This server does not answer to this host name. Its admin can add it to CLTWEB_HOSTS.")
    elif isinstance(exception, TooManyFieldsSent | TooManyFilesSent):
        message = _("A form may have at most %(fields)d fields and %(files)d files. Nothing was saved.") % {
            "fields": settings.DATA_UPLOAD_MAX_NUMBER_FIELDS,
            "files": settings.DATA_UPLOAD_MAX_NUMBER_FILES,
        }
    else:
        message = _("The request could not be read. Nothing was saved. Reload the page and try again.")
    return error_response(request, 400, message)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    message = _("Your role does not allow this. An owner of the team can change your role.")
    return error_response(request, 403, str(exception) or message)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    message = _(
        "There is nothing at this address for you. It may have been deleted, "
        "its link may have expired, or it may belong to a team that you are not in."
    )
    return error_response(request, 404, message)


def server_error(request: HttpRequest) -> HttpResponse:
    message = _(
        "The fault is the server's, and it is in the server's log. Your earlier changes are saved; "
        "check whether the last one is, and try again."
    )
    return error_response(request, 500, message)


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    message = _(
        "This was not saved, because the page is out of date or cookies are blocked. "
        "That happens after logging in or out in another tab. Copy what you typed, reload and try again."
    )
    return error_response(request, 403, message)
