"""Helpers for the tests of pages."""

import contextlib
import html
import json
import re

import plotly.graph_objects as go
from django.db import connection

from cltweb.projects import tables


def saved(project):
    """The project's design as the database has it now."""
    return tables.read(type(project).objects.get(pk=project.pk))


@contextlib.contextmanager
def recorded_statements():
    """Gives a list that takes the SQL and the parameters of each statement sent inside the block."""
    statements = []

    def record(execute, sql, parameters, many, context):
        statements.append((sql, parameters))
        return execute(sql, parameters, many, context)

    with connection.execute_wrapper(record):
        yield statements


def hidden_fields(response):
    """What a live form carries from one request to the next."""
    found = re.findall(r'name="(state|started_from)" value="([^"]*)"', response.text)
    return {name: html.unescape(value) for name, value in reversed(found)}


def post_live(client, address, fields=None, action="", after=None):
    """Post a live form as the browser does, starting from the page or from the reply `after`."""
    data = hidden_fields(after or client.get(address)) | (fields or {}) | {"action": action}
    return client.post(address, data, headers={"HX-Request": "true"})


def figures(response):
    """The page's charts, each validated by Plotly."""
    found = re.findall(r'data-figure="([^"]*)"', response.text)
    return [go.Figure(json.loads(html.unescape(figure))) for figure in found]
