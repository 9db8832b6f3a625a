"""The two addresses that take more than other requests may hold. The server asks before Django is set up."""

import re

from acoustics.ifc.source import MAX_MB

MAX_MODEL_REQUEST = MAX_MB * 2**20 + 2**16  # with the rest of its form
_ADDRESSES = re.compile(r"/projects/(from-model|[0-9a-f-]{36}/model)/")


def takes_a_model(path: str) -> bool:
    return _ADDRESSES.fullmatch(path) is not None
