"""Underlays: checking an upload, and keeping it for a project.

A picture stays when its storey lets go of it, so that undo and the history can bring it back.
"""

import hashlib
import json
import subprocess
import sys
import threading
from pathlib import Path
from typing import Any

from django.db import transaction
from django.db.models import Sum
from django.utils.translation import gettext as _

from acoustics.files.text import MEGABYTE, check_size
from acoustics.schema import InputError
from cltweb.plans.models import Picture
from cltweb.projects.models import Project, Storey

MAX_UPLOAD_BYTES, MAX_TEAM_BYTES = 20 * MEGABYTE, 500 * MEGABYTE
LONGEST_READING_S, LONGEST_WAIT_S = 40, 15

_readers = threading.BoundedSemaphore(2)


def _refusal(facts: dict[str, Any]) -> str:
    return {
        "damaged": _("the file is damaged, or too intricate to draw; save the page as a PNG and try that"),
        "locked": _("the PDF is locked with a password; save a copy without one"),
        "page": _("there is no such page: the last is %(pages)d"),
        "pixels": _("the picture has more than %(limit)d million pixels; save it smaller"),
    }[facts["refused"]] % facts


def _rasterised(data: bytes, page: int) -> tuple[dict[str, Any], bytes]:
    check_size(data, MAX_UPLOAD_BYTES)
    if not (data.startswith((b"\x89PNG", b"\xff\xd8")) or b"%PDF-" in data[:1024]):
        raise InputError(_("the file is no PNG, JPEG or PDF"))
    if not _readers.acquire(timeout=LONGEST_WAIT_S):
        raise InputError(_("the server is busy with other pictures; try again in a minute"))
    command = [sys.executable, "-P", str(Path(__file__).with_name("raster.py")), str(page)]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=LONGEST_READING_S, check=True)
    except subprocess.SubprocessError:
        raise InputError(_refusal({"refused": "damaged"})) from None
    finally:
        _readers.release()
    line, _newline, content = done.stdout.partition(b"\n")
    if "refused" in (facts := json.loads(line)):
        raise InputError(_refusal(facts))
    return facts, content


def _has_space(project: Project, size: int) -> bool:
    held = Picture.projects.through.objects.filter(project__team=project.team_id).values("picture")
    return (
        Picture.objects.filter(pk__in=held).aggregate(all=Sum("size"))["all"] or 0
    ) + size <= MAX_TEAM_BYTES


def _drop_unused(project: Project) -> None:
    """Of the team's pictures, those that no storey lies on now."""
    underlays = Storey.objects.filter(project__team=project.team_id).values_list("underlay", flat=True)
    used = {underlay["image"] for underlay in underlays if underlay}
    Picture.projects.through.objects.filter(project__team=project.team_id).exclude(picture__in=used).delete()
    Picture.objects.filter(projects=None).only("pk").delete()


def add(project: Project, data: bytes, page: int) -> dict[str, Any]:
    """Gives the `image`'s key, its pixels and its `inked` box; of a PDF also `pages` and `paper_m`."""
    facts, content = _rasterised(data, page)
    key = hashlib.sha256(content).hexdigest()
    with transaction.atomic():
        if not _has_space(project, len(content)):
            _drop_unused(project)
        if not _has_space(project, len(content)):
            message = _("a team can keep %(limit)d MB of underlays; remove one that is no longer needed")
            raise InputError(message % {"limit": MAX_TEAM_BYTES // MEGABYTE})
        fields = {
            "content": content,
            "size": len(content),
            "width": facts["width"],
            "height": facts["height"],
        }
        project.pictures.add(Picture.objects.get_or_create(key=key, defaults=fields)[0])
    return facts | {"image": key}


def shapes(project: Project) -> dict[str, float]:
    """Each picture's height over its width."""
    return {
        key: height / width for key, width, height in project.pictures.values_list("key", "width", "height")
    }


def copy_pictures(source: Project, copy: Project, **_signal: Any) -> None:
    """Give a project's copy the pictures that are in use. It has no history to need the others."""
    underlays = Storey.objects.filter(project=copy).values_list("underlay", flat=True)
    used = source.pictures.filter(key__in={underlay["image"] for underlay in underlays if underlay})
    copy.pictures.add(*used.only("key"))
