"""Which language a request is answered in.

A cookie holds the choice, so that even an error page has it without the database. A user's choice is also
stored, and goes into the cookie of every browser in which they log in.
"""

from collections.abc import Callable, Iterator
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib.auth.signals import user_logged_in
from django.core.exceptions import BadRequest
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import redirect
from django.utils.cache import patch_vary_headers
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation.trans_real import parse_accept_lang_header
from django.views.decorators.http import require_POST

from acoustics.language import ENGLISH, languages
from cltweb.accounts.models import User
from cltweb.ui.languages import use

_COOKIE_LIFETIME = timedelta(days=365)
_NEW_CHOICE = "cltweb.language"  # in a request's META: a choice for the response's cookie


def _cookie_language(request: HttpRequest) -> str:
    code = request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME, "")
    return code if code in languages() else ""


def _browser_language(request: HttpRequest) -> str:
    accepted = parse_accept_lang_header(request.META.get("HTTP_ACCEPT_LANGUAGE", ""))
    codes = (code for tag, weight in accepted if weight for code in (tag, tag.partition("-")[0]))
    return next((code for code in codes if code in languages()), ENGLISH)


def _streamed_in(code: str, chunks: Iterator[bytes]) -> Iterator[bytes]:
    """A stream is worded only as it is sent, after the view has returned."""
    while True:
        with use(code):
            chunk = next(chunks, None)
        if chunk is None:
            return
        yield chunk


def in_chosen_language(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[..., HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path_info.startswith("/api/"):
            with use(ENGLISH):
                return get_response(request)
        code = _cookie_language(request) or _browser_language(request)
        with use(code):
            response = get_response(request)
        if type(response) is StreamingHttpResponse:
            response.streaming_content = _streamed_in(code, iter(response))
        patch_vary_headers(response, ("Accept-Language", "Cookie"))
        if choice := request.META.get(_NEW_CHOICE):
            name, secure = settings.LANGUAGE_COOKIE_NAME, settings.HTTPS
            response.set_cookie(name, choice, _COOKIE_LIFETIME, secure=secure, httponly=True, samesite="Lax")
        return response

    return middleware


def _save_choice(user: User, code: str) -> None:
    User.objects.filter(pk=user.pk).update(language=code)


@require_POST
def choose(request: HttpRequest) -> HttpResponse:
    code, back = request.POST.get("language", ""), request.GET.get("next", "")
    if code not in languages():
        raise BadRequest("no such language")
    request.META[_NEW_CHOICE] = code
    if request.user.is_authenticated:
        _save_choice(request.user, code)
    is_ours = back.startswith("/") and url_has_allowed_host_and_scheme(back, None)
    return redirect(back if is_ours else "home")


@receiver(user_logged_in)
def _follow_user(request: HttpRequest, user: User, **_signal: Any) -> None:
    if user.language in languages():
        request.META[_NEW_CHOICE] = user.language
    elif code := _cookie_language(request):
        _save_choice(user, code)
