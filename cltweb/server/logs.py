"""Log lines that are safe to pass on."""

import logging
import re

UUID = r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}"
# Invitations, read-only links and password resets carry their secret as a long part of the path.
# Records' UUIDs open nothing by themselves, and stay.
TOKEN = re.compile(rf"(?<=/)(?!{UUID}(?![\w-]))[\w:-]{{20,}}")


class Formatter(logging.Formatter):
    """Hides link tokens, and keeps a line break in a request from starting a forged line."""

    def formatMessage(self, record: logging.LogRecord) -> str:
        record.message = TOKEN.sub("[hidden]", record.message).replace("\n", "\\n").replace("\r", "\\r")
        return super().formatMessage(record)
