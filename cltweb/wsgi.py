"""The WSGI application, for any server."""

import gc
import os

from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "cltweb.settings")
application = get_wsgi_application()

get_resolver().check()  # imports the views, which the first visitor would otherwise wait for
# What is loaded by now stays for good. Going through it at each full collection would stall a request.
gc.collect()
gc.freeze()
