"""Bring a language's .po files in line with the source, and list what is still to be translated.

    python -m scripts.catalogues de [PART ...]

For a new language, give its code, and then set `Plural-Forms` in its files if it differs from English's.
"""

import argparse
import ast
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import polib
from django.utils.translation.template import templatize

from scripts.data_words import data_words

ROOT = Path(__file__).parent.parent
_PAGES = ("buildups", "pairs", "facades", "verdicts", "options", "plans", "imports")
# By file of the catalogue, its package and where its words are. A text goes to the first part that has it.
PARTS = {
    "calculation": ("acoustics", ["acoustics"]),
    "data": ("acoustics", []),
    "report": ("cltweb", ["cltweb/reports", "templates/reports"]),
    "design": ("cltweb", [f"{folder}/{app}" for app in _PAGES for folder in ("cltweb", "templates")]),
    "site": ("cltweb", ["cltweb", "templates"]),
}
# What each argument of a marking function is.
_FUNCTIONS = {
    **dict.fromkeys(("_", "gettext", "gettext_lazy", "gettext_noop", "say", "mark"), ("text",)),
    **dict.fromkeys(("ngettext", "ngettext_lazy", "say_counted"), ("text", "plural")),
    **dict.fromkeys(("pgettext", "pgettext_lazy", "say_in"), ("context", "text")),
    **dict.fromkeys(("npgettext", "npgettext_lazy"), ("context", "text", "plural")),
}
_STRING = r"""u?(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
_CALL_IN_TEMPLATE = re.compile(rf"\b(?:n?p?gettext|_)\({_STRING}(?:, {_STRING})*")
_HEADER = {"Content-Type": "text/plain; charset=UTF-8", "Plural-Forms": "nplurals=2; plural=(n != 1);"}


class Message(NamedTuple):
    text: str
    context: str | None = None
    plural: str = ""


def _in_python(source: str) -> Iterator[tuple[str, Message]]:
    """Each marked text, with the package whose catalogue its function reads."""
    calls = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call))
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        name = getattr(call.func, "id", None) or getattr(call.func, "attr", "")
        given = dict(zip(_FUNCTIONS.get(name, ()), call.args, strict=False))
        if given and all(isinstance(getattr(argument, "value", None), str) for argument in given.values()):
            package = "acoustics" if name.startswith(("say", "mark")) else "cltweb"
            yield package, Message(**{role: argument.value for role, argument in given.items()})


def _in_file(file: Path) -> Iterator[tuple[str, Message]]:
    source = file.read_text("utf-8")
    if file.suffix != ".py":
        source = "\n".join(f"{call})" for call in _CALL_IN_TEMPLATE.findall(templatize(source)))
    return _in_python(source)


def _source_files(folders: list[str]) -> list[Path]:
    files = [file for folder in folders for file in sorted((ROOT / folder).rglob("*"))]
    return [
        file for file in files if file.suffix in (".py", ".html", ".txt") and "migrations" not in file.parts
    ]


def _marked(part: str, seen_files: set[Path]) -> Iterator[tuple[str, Message, str]]:
    """Each text of a part, with the package that reads it and its file. Files are added to `seen_files`."""
    if part == "data":
        yield from (("acoustics", Message(text), file) for text, file in data_words())
    _, folders = PARTS[part]
    for file in _source_files(folders):
        if file not in seen_files:
            seen_files.add(file)
            for reader, message in _in_file(file):
                yield reader, message, file.relative_to(ROOT).as_posix()


def messages() -> dict[str, dict[Message, str]]:
    """By part, each text and the first file that has it."""
    found: dict[str, dict[Message, str]] = {part: {} for part in PARTS}
    seen_files, seen = set(), set()
    for part, (package, _) in PARTS.items():
        for reader, message, file in _marked(part, seen_files):
            if message.text and (reader, message[:2]) not in seen:
                seen.add((reader, message[:2]))
                found[part if reader == package else "calculation"][message] = file
    return found


def file_of(code: str, part: str) -> Path:
    return ROOT / PARTS[part][0] / "locale" / code / f"{part}.po"


def _updated(code: str, part: str, wanted: dict[Message, str]) -> polib.POFile:
    file = file_of(code, part)
    siblings = sorted(file.parent.glob("*.po"), key=lambda sibling: sibling == file)
    known = {
        (entry.msgid, entry.msgctxt): entry for sibling in siblings for entry in polib.pofile(str(sibling))
    }
    catalogue = polib.POFile(wrapwidth=0)
    catalogue.metadata = polib.pofile(str(file)).metadata if file.exists() else _HEADER | {"Language": code}
    for message, source in wanted.items():
        entry = known.get(message[:2]) or polib.POEntry(msgid=message.text, msgctxt=message.context)
        if message.plural != entry.msgid_plural:
            entry.msgid_plural, entry.msgstr = message.plural, ""
            entry.msgstr_plural = {0: "", 1: ""} if message.plural else {}
        entry.occurrences = [(source, "")]
        catalogue.append(entry)
    return catalogue


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("language")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)}; by default all")
    arguments, wanted = parser.parse_args(), messages()
    updated = {part: _updated(arguments.language, part, wanted[part]) for part in arguments.parts or PARTS}
    for part, catalogue in updated.items():
        file = file_of(arguments.language, part)
        file.parent.mkdir(parents=True, exist_ok=True)
        catalogue.save(str(file))
        left = len(catalogue.untranslated_entries())
        print(f"{file.relative_to(ROOT)}: {left} of {len(catalogue)} to translate")


if __name__ == "__main__":
    main()
