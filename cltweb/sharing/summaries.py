"""A revision's summary is stored in English, and shown in the reader's language."""

from django.utils.translation import gettext, gettext_noop

_NAMING = (
    gettext_noop("Copied from “%(name)s”"),
    gettext_noop("Imported the model “%(name)s”"),
    gettext_noop("Changed the choices for the model “%(name)s”"),
    gettext_noop("Restored the version “%(name)s”"),
    gettext_noop("Restored the project as of %(name)s"),
)


def translated(summary: str) -> str:
    for sentence in _NAMING:
        before, after = sentence.split("%(name)s")
        if summary.startswith(before) and summary.endswith(after):
            return gettext(sentence) % {"name": summary.removeprefix(before).removesuffix(after)}
    return gettext(summary)
