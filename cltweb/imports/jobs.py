"""Reading an uploaded model in the background.

A thread waits on the child process and notes its progress. It holds a file lock meanwhile, which the system
frees however the server ends: so an import that is unfinished and unlocked was cut short.
"""

import contextlib
import logging
import shutil
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from uuid import UUID

from django.conf import settings
from django.core.files.move import file_move_safe
from django.core.files.uploadedfile import TemporaryUploadedFile, UploadedFile
from django.db import connection
from django.utils.translation import gettext as _
from filelock import BaseFileLock, FileLock, Timeout

from acoustics.ifc.process import read_model
from acoustics.language import language
from acoustics.schema import InputError, dump
from cltweb.accounts.models import User
from cltweb.imports.models import ModelImport
from cltweb.projects.models import Project
from cltweb.ui import languages

READ_AT_ONCE, MAX_UNDER_WAY = 2, 10
_PROGRESS_EVERY_S = 0.5

logger = logging.getLogger(__name__)


class _Discarded(Exception):
    """The import's row is gone: it was cancelled, or another upload has replaced it."""


def _root() -> Path:
    root = Path(settings.DATA_DIR) / "imports"
    root.mkdir(exist_ok=True)
    return root


def _lock(name: object) -> BaseFileLock:
    return FileLock(_root() / f"{name}.lock", timeout=0, thread_local=False)


def _is_running(import_id: UUID | str) -> bool:
    if not (_root() / str(import_id)).exists():
        return False
    try:
        with _lock(import_id):
            return False
    except Timeout:
        return True


def was_cut_short(model_import: ModelImport) -> bool:
    if not model_import.step or _is_running(model_import.pk):
        return False
    model_import.refresh_from_db()  # it may have ended just now
    return bool(model_import.step)


def sweep() -> int:
    """Delete the files that a restart has left, and count the imports that are under way."""
    running = 0
    for folder in [path for path in _root().iterdir() if path.is_dir()]:
        if _is_running(folder.name):
            running += 1
        else:
            _remove(folder)
    return running


def _remove(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    with contextlib.suppress(OSError):
        folder.with_suffix(".lock").unlink()


def check_room() -> None:
    if sweep() >= MAX_UNDER_WAY:
        message = _("This server is busy with %(limit)d models. Try again in a few minutes.")
        raise InputError(message % {"limit": MAX_UNDER_WAY})


class _Job:
    """The reading of one upload, with its folder and its lock."""

    def __init__(self, model_import: ModelImport) -> None:
        self.id = model_import.pk
        self.folder, self.lock = _root() / str(self.id), _lock(self.id)
        self.language = language()
        self.reported_step, self.reported_at = "", 0.0

    def _save(self, **fields: object) -> None:
        if not ModelImport.objects.filter(pk=self.id).update(**fields):
            raise _Discarded

    def _report_progress(self, step: str, share: float) -> None:
        if step != self.reported_step or time.monotonic() - self.reported_at > _PROGRESS_EVERY_S:
            self.reported_step, self.reported_at = step, time.monotonic()
            self._save(step=step, percent=round(100 * share))

    @contextlib.contextmanager
    def _reading_slot(self) -> Iterator[None]:
        """Wait for one of the `READ_AT_ONCE` slots, which all processes on this data folder share."""
        while True:
            for slot in map(_lock, range(READ_AT_ONCE)):
                try:
                    slot.acquire()
                except Timeout:
                    continue
                try:
                    yield
                finally:
                    slot.release()
                return
            time.sleep(1)
            self._report_progress("wait", 0)

    def _result(self) -> dict[str, object]:
        try:
            with self._reading_slot():
                self._report_progress("unpack", 0)
                return {
                    "reading": dump(read_model(self.folder / "upload", self._report_progress, self.folder))
                }
        except InputError as error:
            return {"refusal": str(error)}
        except _Discarded:
            raise
        except Exception:
            logger.exception("Reading an IFC model failed")
            return {"refusal": _("The server could not read the model. The cause is in its log.")}

    def run(self) -> None:
        try:
            with contextlib.suppress(_Discarded), languages.use(self.language):
                self._save(step="", **self._result())
        finally:
            connection.close()
            self.end()

    def end(self) -> None:
        self.lock.release()
        _remove(self.folder)


def start(project: Project, user: User, upload: UploadedFile) -> ModelImport:
    """Start reading an upload, in place of any import of this project that was not applied."""
    name = "".join(filter(str.isprintable, upload.name or ""))[-200:]
    model_import = ModelImport(project=project, user=user, file_name=name, step="wait")
    job = _Job(model_import)
    job.lock.acquire()
    try:
        job.folder.mkdir()
        if isinstance(upload, TemporaryUploadedFile):
            file_move_safe(upload.temporary_file_path(), str(job.folder / "upload"))
        else:
            (job.folder / "upload").write_bytes(upload.read())
        project.imports.filter(applied=None).delete()
        model_import.save()
        threading.Thread(target=job.run, name=f"import-{model_import.pk}", daemon=True).start()
    except BaseException:
        job.end()
        raise
    return model_import
