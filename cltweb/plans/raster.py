"""A PNG, JPEG or PDF page as one WebP picture. A program of its own, which `pictures` starts for each file.

It takes the file on standard input and the page number as its argument, and writes a line of JSON, then
the picture. A decoder that crashes or hangs ends only this process, and pdfium never meets a second thread.
"""

import contextlib
import io
import json
import sys
from typing import Any

from PIL import Image, ImageOps

LONGEST_SIDE, MAX_PIXELS, MAX_MEMORY = 4000, 80_000_000, 1536 * 2**20
_METRES_IN_A_POINT = 0.0254 / 72
_PAPER_GREY = 200


class RefusedError(Exception):
    """Its argument is the JSON data that says why."""


def _page(data: bytes, number: int) -> tuple[Image.Image, dict[str, Any]]:
    import pypdfium2

    try:
        document = pypdfium2.PdfDocument(data)
    except pypdfium2.PdfiumError as error:
        locked = error.err_code == pypdfium2.raw.FPDF_ERR_PASSWORD
        raise RefusedError({"refused": "locked" if locked else "damaged"}) from None
    if not 1 <= number <= len(document):
        raise RefusedError({"refused": "page", "pages": len(document)})
    page = document[number - 1]
    width, height = page.get_size()
    picture = page.render(scale=(LONGEST_SIDE - 1) / max(width, height)).to_pil()
    return picture, {"pages": len(document), "paper_m": width * _METRES_IN_A_POINT}


def _picture(data: bytes) -> Image.Image:
    Image.MAX_IMAGE_PIXELS = None  # checked here, before anything is decoded
    opened = Image.open(io.BytesIO(data), formats=["PNG", "JPEG"])
    if opened.width * opened.height > MAX_PIXELS:
        raise RefusedError({"refused": "pixels", "limit": MAX_PIXELS // 10**6})
    opened.draft(None, (LONGEST_SIDE, LONGEST_SIDE))
    picture = ImageOps.exif_transpose(opened)
    if picture.mode.startswith("I"):  # 16 bits of grey, which `convert` would clip to white
        picture = picture.convert("I").point(lambda grey: grey / 256)
    picture = picture.convert("RGBA")
    picture.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
    return Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture)


def main() -> None:
    with contextlib.suppress(ImportError, ValueError, OSError):  # not every system has this limit
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (MAX_MEMORY, MAX_MEMORY))
    data, made = sys.stdin.buffer.read(), io.BytesIO()
    try:
        is_picture = data.startswith((b"\x89PNG", b"\xff\xd8"))
        picture, facts = (_picture(data), {}) if is_picture else _page(data, int(sys.argv[1]))
        picture = picture.convert("RGB")
        picture.save(made, "WEBP", quality=82, method=1)
        inked = picture.convert("L").point(lambda grey: 255 if grey < _PAPER_GREY else 0).getbbox()
        facts |= {"width": picture.width, "height": picture.height, "inked": inked or (0, 0, *picture.size)}
    except RefusedError as error:
        facts = error.args[0]
    sys.stdout.buffer.write(json.dumps(facts).encode() + b"\n" + made.getvalue())


if __name__ == "__main__":
    main()
