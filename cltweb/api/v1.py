"""Version 1 of the API: its routes, and one form for all its errors."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from ninja import NinjaAPI
from ninja.errors import AuthenticationError, HttpError, Throttled, ValidationError
from ninja.openapi.schema import OpenAPISchema
from ninja.operation import Operation

from acoustics.schema import InputError, Problem
from cltweb.accounts.throttle import too_many
from cltweb.api import calculations, catalogue, projects, shapes
from cltweb.api.tokens import Bearer
from cltweb.ui import errors

MAX_PROBLEMS_REPORTED = 100


class API(NinjaAPI):
    def get_openapi_operation_id(self, operation: Operation) -> str:
        return operation.view_func.__name__

    def get_openapi_schema(self, **options: Any) -> OpenAPISchema:
        schema = super().get_openapi_schema(**options)
        schema["components"]["schemas"] |= shapes.components()
        refusal = {"description": "Refused", **shapes.as_json(shapes.reference(shapes.Errors))}
        for operations in schema["paths"].values():
            for operation in operations.values():
                operation["responses"]["4XX"] = refusal
        return schema


api = API(
    title="cltweb",
    version="1",
    description="Sound insulation of timber buildings. Tokens are made at /account/tokens/.",
    urls_namespace="api-v1",
    auth=Bearer(),
    docs_url=None,  # the interactive page would load its scripts from another host
)
for router in (calculations.router, catalogue.router, projects.router):
    api.add_router("", router)


@api.exception_handler(InputError)
def bad_input(request: HttpRequest, error: InputError) -> HttpResponse:
    return errors.problems_response(error.problems[:MAX_PROBLEMS_REPORTED], 422)


@api.exception_handler(ValidationError)
def bad_parameter(request: HttpRequest, error: ValidationError) -> HttpResponse:
    return errors.problems_response([Problem(found["loc"][1:], found["msg"]) for found in error.errors], 422)


@api.exception_handler(HttpError)
def refused(request: HttpRequest, error: HttpError) -> HttpResponse:
    if isinstance(error, Throttled):
        return too_many(request, error.wait or 1)
    if isinstance(error, AuthenticationError):
        response = errors.error_response(
            request, 401, _("Send a valid token as Authorization: Bearer TOKEN.")
        )
        response["WWW-Authenticate"] = "Bearer"
        return response
    return errors.error_response(request, error.status_code, error.message)


api.exception_handler(Http404)(errors.not_found)
api.exception_handler(PermissionDenied)(errors.forbidden)
