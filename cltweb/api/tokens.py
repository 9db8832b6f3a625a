"""Making tokens, and knowing a request's user by one."""

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext as _
from ninja.errors import Throttled
from ninja.security import HttpBearer

from acoustics.schema import InputError
from cltweb.accounts.models import User
from cltweb.accounts.throttle import seconds_to_wait
from cltweb.accounts.tokens import digest, new_token
from cltweb.api.models import Token

MAX_TOKENS = 50
MAX_API_REQUESTS_A_MINUTE = 600


def issue(user: User, name: str, can_write: bool) -> str:
    """Make a token and give its secret, which cannot be had again."""
    if user.api_tokens.count() >= MAX_TOKENS:
        raise InputError(_("You can have %(limit)d tokens. Revoke one first.") % {"limit": MAX_TOKENS})
    secret = f"cltweb_{new_token()}"  # the prefix lets secret scanners find a token in a repository
    user.api_tokens.create(name=name, can_write=can_write, digest=digest(secret))
    return secret


class Bearer(HttpBearer):
    def __init__(self, writes: bool = False) -> None:
        super().__init__()
        self.writes = writes

    def authenticate(self, request: HttpRequest, token: str) -> Token | None:
        valid = Token.objects.filter(digest=digest(token.strip()), user__is_active=True)
        if not (found := valid.select_related("user").first()):
            return None
        request.user = found.user
        limit(request, "api", MAX_API_REQUESTS_A_MINUTE)
        if found.last_used != timezone.localdate():
            valid.update(last_used=timezone.localdate())
        if self.writes and not found.can_write:
            raise PermissionDenied(_("This token may only read. Make one that may change projects."))
        return found


def limit(request: HttpRequest, name: str, a_minute: int) -> None:
    """Count by user, so that more tokens give no more allowance."""
    if wait := seconds_to_wait(name, request.user.pk, a_minute, 60):
        raise Throttled(wait)
