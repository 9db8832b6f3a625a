"""Real installations in processes of their own, and users who reach them over HTTP."""

import contextlib
import gzip
import json
import os
import re
import subprocess
import sys
import uuid
from html.parser import HTMLParser
from http.client import HTTPConnection
from http.cookies import SimpleCookie
from pathlib import Path
from urllib.parse import urlencode, urlsplit

CHECKOUT = Path(__file__).parent.parent

_SIGN_UP = """
import json
from django.test import Client
found = []
for number in range({count}):
    user = User.objects.create_user(f"user{{number}}@example.org", name=f"User {{number}}")
    project = user.welcome().projects.get()
    client = Client()
    client.force_login(user)
    editor = project.record_url("buildups", "floor")
    found.append([client.cookies["sessionid"].value, str(project.pk), editor])
print(json.dumps(found))
"""


class Installation:
    """A data folder and its database, used through the command line."""

    def __init__(self, folder, database_url=""):
        self.folder = Path(folder)
        self.environment = {
            k: value for k, value in os.environ.items() if not k.startswith(("CLTWEB_", "DJANGO_"))
        } | {
            "CLTWEB_DATA_DIR": str(folder),
            "DATABASE_URL": database_url,
            "DJANGO_SETTINGS_MODULE": "cltweb.settings",
        }

    def start(self, *arguments, variables=None, **options):
        command = [sys.executable, "-m", *map(str, arguments)]
        options = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "encoding": "utf-8"} | options
        return subprocess.Popen(command, cwd=CHECKOUT, env=self.environment | (variables or {}), **options)

    def run(self, *arguments, status=0, **variables):
        """What a cltweb command prints: its output if it is to succeed, or else its message."""
        process = self.start("cltweb", *arguments, variables=variables, stderr=subprocess.PIPE)
        output, message = process.communicate()
        assert process.returncode == status and "Traceback" not in message, message  # noqa: PT018
        return message if status else output

    def shell(self, code):
        return self.run("manage", "shell", "--verbosity=0", "--command", code).strip()

    def sign_up(self, count):
        """Logged-in users, each with a copy of the example."""
        return [Architect(*found) for found in json.loads(self.shell(_SIGN_UP.format(count=count)))]

    @contextlib.contextmanager
    def serving(self, gunicorn=False):
        """Gives the process of a server on a free loopback port, with that port as `.port`."""
        command = ["cltweb", "serve", "--port=0"]
        if gunicorn:
            command = ["gunicorn", "--config=python:cltweb.server.gunicorn", "--bind=127.0.0.1:0"]
        log = self.folder.with_name(f"{self.folder.name}-{uuid.uuid4().hex}.log")
        with log.open("w") as stream:
            process = self.start(*command, stdout=stream, stderr=stream)
        try:
            while not (found := re.search(r"http://127\.0\.0\.1:(\d+)", log.read_text("utf-8"))):
                with contextlib.suppress(subprocess.TimeoutExpired):
                    process.wait(0.05)
                assert process.returncode is None, log.read_text("utf-8")
            process.port, process.log = int(found[1]), log
            yield process
        finally:
            process.terminate()
            process.wait()


@contextlib.contextmanager
def scratch_database():
    """The URL of an empty database on the PostgreSQL server that DATABASE_URL names, or "" without one."""
    url = os.environ.get("DATABASE_URL", "")
    if not url.startswith("postgres"):
        yield ""
        return
    import psycopg

    name = f"cltweb_scratch_{uuid.uuid4().hex}"
    with psycopg.connect(url, dbname="postgres", autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(url)._replace(path=f"/{name}").geturl()
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


class _Fields(HTMLParser):
    """The inputs that a browser would post."""

    def __init__(self, page):
        super().__init__()
        self.values = {}
        for tag in re.findall(r"<input\b[^>]*>", page):
            self.feed(tag)

    def handle_starttag(self, tag, attributes):
        found = dict(attributes)
        if "name" in found and (found.get("type") not in ("checkbox", "radio") or "checked" in found):
            self.values[found["name"]] = found.get("value") or ""


class Architect:
    """Edits the thickness of the top layer of their floor, with the requests that the editor sends."""

    FIELD = "number:layers.0.thickness_mm"

    def __init__(self, session, project, editor):
        self.cookies, self.project, self.editor = SimpleCookie({"sessionid": session}), project, editor

    def request(self, address, form=None):
        headers = {
            "Accept-Encoding": "gzip",
            "Cookie": "; ".join(f"{k}={c.value}" for k, c in self.cookies.items()),
        }
        if form:
            headers |= {
                "Content-Type": "application/x-www-form-urlencoded",
                "HX-Request": "true",
                "X-CSRFToken": self.cookies["csrftoken"].value,
            }
        # A connection for each request, since servers close idle ones and a browser would then try again.
        with contextlib.closing(HTTPConnection("127.0.0.1", self.port, timeout=60)) as connection:
            connection.request("POST" if form else "GET", address, form and urlencode(form), headers)
            response = connection.getresponse()
            body = response.read()
        response.text = (gzip.decompress(body) if response.getheader("Content-Encoding") else body).decode()
        assert response.status == 200, f"{response.status} for {address}: {response.text[:300]}"
        for cookie in response.headers.get_all("Set-Cookie", []):
            self.cookies.load(cookie)
        return response

    def open_editor(self, port):
        """Gives the thickness that the page shows."""
        self.port = port
        self.fields = _Fields(self.request(self.editor).text).values
        return float(self.fields[self.FIELD])

    def edit(self, thickness):
        response = self.request(self.editor, self.fields | {self.FIELD: str(thickness)})
        self.fields = _Fields(response.text).values
        assert json.loads(self.fields["state"])["layers"][0]["thickness_mm"] == thickness
        assert "started_from" not in self.fields, "the edit met a conflict"
        return response
