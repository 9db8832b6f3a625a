"""An office's logo, made safe to keep and to print."""

import io
import warnings

from django.utils.translation import gettext as _
from PIL import Image, ImageOps

from acoustics.schema import InputError

MAX_MEGABYTES, MAX_MEGAPIXELS = 5, 16
MAX_BYTES = MAX_MEGABYTES * 2**20
_KEPT_PIXELS = (900, 400)  # over 300 to the inch on the cover


def cleaned(data: bytes) -> bytes:
    """A new PNG with the picture's pixels and nothing else of the file. Raises `InputError`."""
    limits = {"megabytes": MAX_MEGABYTES, "megapixels": MAX_MEGAPIXELS}
    too_large = InputError(_("A logo can have %(megabytes)d MB and %(megapixels)d million pixels.") % limits)
    if len(data) > MAX_BYTES:
        raise too_large
    try:
        with warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning):
            opened = Image.open(io.BytesIO(data), formats=["PNG", "JPEG"])
        if opened.width * opened.height > MAX_MEGAPIXELS * 10**6:
            raise Image.DecompressionBombError
        picture = ImageOps.exif_transpose(opened)
        if picture.mode.startswith("I"):  # 16 bits of grey, which `convert` would clip to white
            picture = picture.convert("I").point(lambda grey: grey / 256)
        picture = picture.convert("RGBA")
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, ValueError, SyntaxError):
        raise InputError(
            _("The logo must be a PNG or JPEG picture, and this file is none or is damaged.")
        ) from None
    picture.thumbnail(_KEPT_PIXELS)
    picture.info.clear()
    made = io.BytesIO()
    picture.save(made, "PNG")
    return made.getvalue()
