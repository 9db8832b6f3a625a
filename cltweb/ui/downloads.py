import io
import re

from django.http import FileResponse

_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "json": "application/json",
    "pdf": "application/pdf",
    "svg": "image/svg+xml",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def download(content: bytes, name: str, extension: str) -> FileResponse:
    """A file to save, named after whatever a user called the thing, less what file systems refuse."""
    stem = re.sub(r'[\s"*/:<>?\\|\x00-\x1f\x7f]+', " ", name)[:80].strip(" .") or "cltweb"
    return FileResponse(
        io.BytesIO(content),
        as_attachment=True,
        filename=f"{stem}.{extension}",
        content_type=_TYPES[extension],
    )
