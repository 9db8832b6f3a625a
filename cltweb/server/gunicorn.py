"""Gunicorn's settings: ``gunicorn --config python:cltweb.server.gunicorn``. Its options override them."""

import os
import subprocess
import sys

wsgi_app = "cltweb.wsgi"
workers = int(os.environ.get("WEB_CONCURRENCY") or 2)
# With threads, a search or a report holds up nobody else's edit.
worker_class = "gthread"
threads = 4
raw_env = ["OPENBLAS_NUM_THREADS=1"]
# Gunicorn's access log would show link tokens. CLTWEB_LOG_LEVEL=info gives one that does not.
accesslog = None
control_socket_disable = True


def on_starting(server: object) -> None:
    # In a process of its own, so that the workers inherit no database connection.
    if status := subprocess.call([sys.executable, "-m", "cltweb", "manage", "prepare"]):
        sys.exit(status)
