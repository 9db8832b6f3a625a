"""Log lines that are safe to pass on."""

import copy
import logging
import re

UUID = r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}"
# Invitations, read-only links and password resets carry their secret as a long part of the path.
# Records' UUIDs open nothing by themselves, and stay.
TOKEN = re.compile(rf"(?<=/)(?!{UUID}(?![\w-]))[\w:-]{{20,}}")


class Formatter(logging.Formatter):
    """Hides link tokens, and keeps a line break in a request from starting a forged line."""

    def format(self, record: logging.LogRecord) -> str:
        """A refused request is no fault of the server's, so it gets one line with its reason."""
        if record.exc_info and 400 <= getattr(record, "status_code", 500) < 500:
            message, reason = record.getMessage(), str(record.exc_info[1] or "")
            if reason not in message:
                message += f" ({reason})"
            record = copy.copy(record)  # other handlers get the same record
            record.msg, record.args, record.exc_info, record.exc_text = message, (), None, None
        return super().format(record)

    def formatMessage(self, record: logging.LogRecord) -> str:
        record.message = TOKEN.sub("[hidden]", record.message).replace("\n", "\\n").replace("\r", "\\r")
        return super().formatMessage(record)
