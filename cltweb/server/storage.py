"""Static files with their content's hash in the name, compressed ahead of time."""

from typing import Any

import brotli
from whitenoise.compress import Compressor
from whitenoise.storage import CompressedManifestStaticFilesStorage

_IMPORT = (r'(?P<matched>(?P<lead>from|import) "(?P<url>\./[\w/-]+\.js)";)', '%(lead)s "%(url)s";')


class QuickCompressor(Compressor):
    @staticmethod
    def compress_brotli(data: bytes) -> bytes:
        # The default quality, 11, would hold up the first start for many seconds.
        return brotli.compress(data, quality=9)


class StaticStorage(CompressedManifestStaticFilesStorage):
    # Our modules' imports get the hashes too, so that a browser never mixes two releases. Django's own
    # patterns for that would also go through the vendored scripts.
    patterns = (*CompressedManifestStaticFilesStorage.patterns, ("js/*.js", (_IMPORT,)))
    max_post_process_passes = 20  # it takes one for each link in the longest chain of imports

    def create_compressor(self, **kwargs: Any) -> Compressor:
        return QuickCompressor(**kwargs)
