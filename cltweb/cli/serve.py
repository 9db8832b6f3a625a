"""``cltweb serve``: prepare the data folder and serve the application with waitress."""

import argparse
import copy
import errno
import os
import signal
import socket
import sys

from django.conf import settings
from django.db import connections
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.server import create_server

from acoustics.schema import InputError
from cltweb.cli.manage import application
from cltweb.imports.sizes import MAX_MODEL_REQUEST, takes_a_model

THREADS = 8


class _ModelSizeParser(HTTPRequestParser):
    """A request parser that raises the limit on a body's size for the addresses that take an IFC model.

    Waitress has one limit for all addresses, and stores a whole body before the application sees it. With
    only a model's limit, every address would fill the disk by a gigabyte for each request.

    The parser is no public part of waitress, so pyproject.toml bounds its version. Before raising that
    bound, run tests/cltweb/server/test_serve.py.
    """

    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        if takes_a_model(self.path):  # type: ignore[attr-defined]
            self.adj = copy.copy(self.adj)  # the original is shared by all requests
            self.adj.max_request_body_size = 2 * MAX_MODEL_REQUEST


class _ModelSizeChannel(HTTPChannel):
    parser_class = _ModelSizeParser


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, default=8000, help="default: 8000; 0 takes any free port")
    parser.add_argument(
        "--host", default="127.0.0.1", help="address to listen on; default: this computer only"
    )


def listen(host: str, port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise InputError(f"must be from 0 to 65535, not {port}", "--port")
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise InputError(
                f"port {port} is in use, perhaps by another cltweb; stop that or choose another --port"
            ) from None
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else "unknown host"
        raise InputError(f"cannot listen on {host}, port {port}: {cause}") from None


def run(arguments: argparse.Namespace) -> int:
    with listen(arguments.host, arguments.port) as listener:
        with application():
            from cltweb.server import startup

            startup.prepare()
            connections.close_all()
        # WhiteNoise lists the static files when this is imported, so they must be collected by now.
        from cltweb import wsgi

        server = create_server(
            wsgi.application,
            sockets=[listener],
            threads=THREADS,
            ident="cltweb",
            # A browser keeps up to six connections open; select() could not watch this many.
            connection_limit=500,
            asyncore_use_poll=True,
            # The application decides, by CLTWEB_PROXIES, whether to believe these headers.
            clear_untrusted_proxy_headers=False,
            # Up to here the application explains its limit on a page; beyond, waitress just refuses.
            max_request_body_size=4 * settings.DATA_UPLOAD_MAX_MEMORY_SIZE,
        )
        server.channel_class = _ModelSizeChannel  # type: ignore[union-attr]
        host, port = listener.getsockname()[:2]
        host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
        print(f"cltweb is running at http://{f'[{host}]' if ':' in host else host}:{port}/")
        print(f"Its data folder is {settings.DATA_DIR}. Stop it with Ctrl-C.", flush=True)
        server.run()
    return 0
