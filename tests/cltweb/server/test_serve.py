import contextlib
import itertools
import os
import re
import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection, HTTPException
from urllib.request import ProxyHandler, Request, build_opener

import pytest
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
from django.urls import reverse

from acoustics.schema import InputError
from cltweb.server import startup

fetch = build_opener(ProxyHandler({})).open


def test_a_fresh_folder_takes_an_admin_and_serves_static_files_compressed_and_cached_for_good(installation):
    admin = ["--noinput", "--email=ada@example.org", "--name=Ada"]
    assert "created" in installation.run("manage", "createsuperuser", *admin)
    with installation.serving() as server:
        address = f"http://127.0.0.1:{server.port}"
        page = fetch(f"{address}/example/").read().decode()
        stylesheet = re.search(r"/static/css/app\.[0-9a-f]{12}\.css", page)[0]
        headers = fetch(Request(address + stylesheet, headers={"Accept-Encoding": "br"})).headers
    assert (headers["Content-Encoding"], "immutable" in headers["Cache-Control"]) == ("br", True)
    assert "Traceback" not in server.log.read_text()


@pytest.mark.skipif(os.name != "posix", reason="gunicorn does not run on Windows")
def test_gunicorn_prepares_a_fresh_folder_and_saves_an_edit(installation):
    with installation.serving(gunicorn=True) as server:
        (architect,) = installation.sign_up(1)
        architect.open_editor(server.port)
        architect.edit(17)
        assert architect.open_editor(server.port) == 17
    assert "Traceback" not in server.log.read_text()


def test_static_files_are_collected_again_only_when_they_have_changed(settings, tmp_path):
    settings.STATICFILES_FINDERS = ["django.contrib.staticfiles.finders.FileSystemFinder"]
    settings.STATICFILES_DIRS, settings.STATIC_ROOT = [tmp_path / "source"], tmp_path / "collected"
    settings.STORAGES = {"staticfiles": {"BACKEND": "cltweb.server.storage.StaticStorage"}}
    source, manifest = tmp_path / "source/a.css", tmp_path / "collected/staticfiles.json"
    source.parent.mkdir()
    source.write_text("p { color: red }")
    startup.collect_static_files()
    written = manifest.stat().st_mtime_ns
    startup.collect_static_files()
    assert manifest.stat().st_mtime_ns == written
    source.write_text("p { color: tan }")
    startup.collect_static_files()
    assert len(list(manifest.parent.glob("a.*.css"))) == 2


def post_megabytes(port, route, megabytes, *, send_body):
    """The status and text of the answer. Without `send_body`, it must come from the headers alone."""
    body = itertools.repeat(bytes(2**20), megabytes) if send_body else None
    with contextlib.closing(HTTPConnection("127.0.0.1", port, timeout=60)) as client:
        client.request("POST", reverse(route), body, {"Content-Length": str(megabytes * 2**20)})
        response = client.getresponse()
        return response.status, response.read().decode()


def test_waitress_takes_a_large_body_for_a_model_and_for_no_request_after_it(installation):
    """This fails if a release of waitress no longer uses the parser of `cltweb.cli.serve`."""
    with installation.serving() as server:
        # Only the application words its refusal so, here for want of a session: waitress has let it through.
        _status, text = post_megabytes(server.port, "imports:new", 101, send_body=True)
        assert "may be at most 25 MB" in text
        for route, megabytes in (("projects:new", 101), ("imports:new", 1001)):
            status, text = post_megabytes(server.port, route, megabytes, send_body=False)
            assert (status, "exceeds max_body" in text) == (413, True)


def test_a_busy_port_is_named(installation):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"port {port} is in use" in installation.run("serve", "--port", port, status=2)


def test_a_bad_setting_stops_the_server_with_its_name(installation):
    assert "CLTWEB_HTTPS: must be one of" in installation.run("serve", "--port=0", status=2, CLTWEB_HTTPS="2")


def test_a_database_of_a_newer_version_is_left_alone(db):
    MigrationRecorder(connection).record_applied("projects", "9999_from_the_future")
    with pytest.raises(InputError, match="newer version of cltweb"):
        startup.migrate()


def test_killing_the_server_amid_edits_loses_no_acknowledged_edit(installation):
    enough = threading.Semaphore(0)

    def keep_editing(architect, port):
        """Gives the last thickness that the server confirmed."""
        confirmed = None
        try:
            architect.open_editor(port)
            for thickness in itertools.islice(itertools.count(11), 180):
                architect.edit(thickness)
                confirmed = thickness
                if thickness == 15:
                    enough.release()
        except (OSError, HTTPException):
            return confirmed

    with installation.serving() as server, ThreadPoolExecutor() as pool:
        architects = installation.sign_up(3)
        editing = [pool.submit(keep_editing, architect, server.port) for architect in architects]
        all_are_editing = all(enough.acquire(timeout=60) for _ in architects)
        server.kill()
    confirmed = [each.result() for each in editing]
    assert all_are_editing
    with installation.serving() as server:
        for architect, thickness in zip(architects, confirmed, strict=True):
            # The edit that was under way may have been saved without its reply getting out.
            assert architect.open_editor(server.port) in (thickness, thickness + 1)
