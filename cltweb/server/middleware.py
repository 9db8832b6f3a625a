"""What happens to every request before the application sees it."""

import contextlib
import ipaddress
import logging
import threading
import time
from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from cltweb.imports.sizes import MAX_MODEL_REQUEST, takes_a_model
from cltweb.ui.errors import error_response

Handler = Callable[[HttpRequest], HttpResponse]

LONGEST_WAIT_FOR_TURN_S = 0.5

logger = logging.getLogger("cltweb.requests")


def client_address(get_response: Handler) -> Handler:
    """Behind proxies, put the client's own address into REMOTE_ADDR, by which the throttles count."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if settings.PROXIES:
            # Each of our proxies appends its peer. Whatever stands further left, the client wrote.
            hops = request.headers.get("X-Forwarded-For", "").split(",")
            with contextlib.suppress(IndexError, ValueError):
                request.META["REMOTE_ADDR"] = _address(hops[-settings.PROXIES].strip())
        return get_response(request)

    return middleware


def _address(hop: str) -> str:
    """The IP address in one entry of X-Forwarded-For, to which some proxies add the port."""
    if hop.startswith("[") or hop.count(":") == 1:
        hop = hop.removeprefix("[").rpartition("]" if hop.startswith("[") else ":")[0]
    return str(ipaddress.ip_address(hop.partition("%")[0]))


def request_log(get_response: Handler) -> Handler:
    """Log each request without its query, and tell the client how long the server took."""

    def middleware(request: HttpRequest) -> HttpResponse:
        start = time.perf_counter()
        response = get_response(request)
        milliseconds = 1000 * (time.perf_counter() - start)
        response["Server-Timing"] = f"app;dur={milliseconds:.1f}"
        client = request.META.get("REMOTE_ADDR")
        logger.info(
            "%s %s %s %d %.0f ms", client, request.method, request.path, response.status_code, milliseconds
        )
        return response

    return middleware


def request_limits(get_response: Handler) -> Handler:
    """Refuse an oversized request unread. Django's own limit leaves uploaded files out."""

    def middleware(request: HttpRequest) -> HttpResponse:
        length, limit = request.META.get("CONTENT_LENGTH") or "0", settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        if takes_a_model(request.path_info) and settings.SESSION_COOKIE_NAME in request.COOKIES:
            limit = MAX_MODEL_REQUEST
        if str(length).isdecimal() and float(length) > limit:
            message = _("A request, with its files, may be at most %(limit)d MB. Nothing was saved.")
            return error_response(request, 413, message % {"limit": limit // 2**20})
        # PostgreSQL raises an error when it is asked to look for a NUL.
        if "\0" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
            return error_response(request, 400, _("The address contains a NUL character."))
        return get_response(request)

    return middleware


def edits_in_turn(get_response: Handler) -> Handler:
    """Let a process work on one edit at a time, unless that one is slow.

    Side by side, edits fight over Python's lock and SQLite's, and each takes longer just when many wait.
    """
    turn = threading.Lock()

    def middleware(request: HttpRequest) -> HttpResponse:
        is_edit = request.method == "POST" and "HX-Request" in request.headers
        has_turn = is_edit and turn.acquire(timeout=LONGEST_WAIT_FOR_TURN_S)
        try:
            return get_response(request)
        finally:
            if has_turn:
                turn.release()

    return middleware
