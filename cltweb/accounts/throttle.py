"""Rate limits. The counters are rows, so that all server processes share them."""

import functools
import ipaddress
import math
from collections.abc import Callable, Collection
from datetime import timedelta
from typing import Any, TypeVar, cast

from axes.helpers import get_cool_off
from django.db.models import F
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import ngettext

from cltweb.accounts.models import RateCounter, User
from cltweb.ui.errors import error_response

View = TypeVar("View", bound=Callable[..., HttpResponseBase])


def client_address(request: HttpRequest) -> str | None:
    """The address that limits are counted by. One IPv6 connection has a whole /64, so that counts as one."""
    try:
        address = ipaddress.ip_address(request.META.get("REMOTE_ADDR", ""))
    except ValueError:
        return None
    if isinstance(address, ipaddress.IPv6Address):
        return str(address.ipv4_mapped or ipaddress.IPv6Address(int(address) >> 64 << 64))
    return str(address)


def attempted_email(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    """The account that django-axes counts a failed log-in against, however its address was spelt."""
    return User.normalize_username((credentials or request.POST).get("username") or "")


def seconds_to_wait(name: str, who: object, limit: int, seconds: int) -> int:
    """Count one use of `name` by `who`. Gives 0 while they are within `limit` uses in `seconds`."""
    key = salted_hmac("throttle", f"{name}:{who}", algorithm="sha256").hexdigest()
    now = timezone.now()
    with_room = RateCounter.objects.filter(key=key, ends__gt=now, count__lt=limit)
    if with_room.update(count=F("count") + 1):
        return 0
    RateCounter.objects.filter(ends__lte=now).delete()
    counter, is_new = RateCounter.objects.get_or_create(
        key=key, defaults={"count": 1, "ends": now + timedelta(seconds=seconds)}
    )
    # Another process may have started the period since the first try.
    if is_new or with_room.update(count=F("count") + 1):
        return 0
    return max(1, math.ceil((counter.ends - now).total_seconds()))


def too_many(request: HttpRequest, wait: int) -> HttpResponse:
    minutes = math.ceil(wait / 60)
    message = ngettext(
        "Too many tries in a short time. Try again in a minute.",
        "Too many tries in a short time. Try again in %(minutes)d minutes.",
        minutes,
    ) % {"minutes": minutes}
    response = error_response(request, 429, message)
    response["Retry-After"] = wait
    return response


def locked_out(request: HttpRequest, *_attempt: object) -> HttpResponse:
    """What django-axes answers after too many wrong passwords."""
    return too_many(request, int((get_cool_off(request) or timedelta()).total_seconds()))


def throttled(
    name: str,
    limit: int,
    seconds: int,
    anonymous_only: bool = False,
    methods: Collection[str] = (),
    by_address: bool = False,
) -> Callable[[View], View]:
    """Allow a view `limit` requests in `seconds` to each user, or to each address without a log-in.

    Views with the same `name` share the allowance. Given `methods`, only those are counted.
    """

    def decorate(view: View) -> View:
        @functools.wraps(view)
        def limited(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            is_known = request.user.is_authenticated
            if not (anonymous_only and is_known) and (not methods or request.method in methods):
                who = f"user {request.user.pk}" if is_known and not by_address else client_address(request)
                if wait := seconds_to_wait(name, who, limit, seconds):
                    return too_many(request, wait)
            return view(request, *args, **kwargs)

        return cast(View, limited)

    return decorate
