"""The child process of `typeset`. It imports nothing of the project's, so that it starts small."""

import sys
from datetime import UTC, datetime
from pathlib import Path

_HERE = Path(__file__).parent


def _set(file: Path, day: str) -> None:
    import typst

    pdf = typst.compile(
        str(_HERE / "report.typ"),
        font_paths=[str(_HERE / "fonts")],
        ignore_system_fonts=True,  # so that a report looks the same wherever it is made
        sys_inputs={"data": sys.stdin.buffer.read().decode()},
        timestamp=datetime.fromisoformat(day).replace(tzinfo=UTC),
    )
    file.write_bytes(pdf)


def _count(file: Path) -> None:
    from pypdfium2 import PdfDocument

    print(len(PdfDocument(file)))


def _join(file: Path) -> None:
    """All the PDFs beside `file`. The first keeps its bookmarks and links."""
    from pypdfium2 import PdfDocument

    first, *others = sorted(file.parent.glob("*.pdf"))
    whole = PdfDocument(first)
    for other in others:
        volume = PdfDocument(other)
        whole.import_pages(volume)
        volume.close()
    whole.save(file)


if __name__ == "__main__":
    if sys.argv[1] == "set":
        _set(Path(sys.argv[2]), sys.argv[3])
    else:
        {"count": _count, "join": _join}[sys.argv[1]](Path(sys.argv[2]))
