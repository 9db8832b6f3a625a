"""The page on which users make and revoke their tokens."""

from uuid import UUID

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from acoustics.schema import InputError
from cltweb.api import tokens
from cltweb.api.models import Token
from cltweb.projects.access import author


class TokenForm(forms.ModelForm):
    class Meta:
        model = Token
        fields = ["name", "can_write"]


@require_http_methods(["GET", "HEAD", "POST"])
@login_required
@never_cache
def token_list(request: HttpRequest) -> HttpResponse:
    user, secret = author(request), ""
    form = TokenForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            # Shown in this very reply: a redirect would have to keep the secret in the session.
            secret, form = tokens.issue(user, **form.cleaned_data), TokenForm()
        except InputError as error:
            form.add_error(None, str(error))
    return render(
        request, "api/tokens.html", {"form": form, "secret": secret, "tokens": user.api_tokens.all()}
    )


@require_POST
@login_required
def revoke(request: HttpRequest, token_id: UUID) -> HttpResponse:
    token = get_object_or_404(author(request).api_tokens, pk=token_id)
    token.delete()
    messages.success(request, _("Revoked “%(name)s”.") % {"name": token})
    return redirect("api:tokens")
