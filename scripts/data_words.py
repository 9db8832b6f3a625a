"""The texts of the built-in data that users see, and which are therefore translated.

Records and tables hold them in English. To show one in the user's language, pass it to
`acoustics.language.say`, as in ``say(material.name)``, ``say(template.name)`` or ``say(rule.note)``.
A text that is not built in, such as a product's name, comes back as it is.
"""

from collections.abc import Iterator
from importlib.resources import files

from acoustics.design.file import read_design
from acoustics.design.tested import tested_buildups
from acoustics.materials import MATERIALS
from acoustics.requirements.countries import ALL_COUNTRIES
from acoustics.requirements.sets import NEWER, NOT_INCLUDED
from cltweb.catalogue.records import generic_openings

_TEMPLATES = "buildups/data/templates.json"


def _of_rules() -> Iterator[str]:
    yield from (*ALL_COUNTRIES.values(), *NOT_INCLUDED.values())
    for rule in NEWER.values():
        yield from (rule.name, rule.source, rule.note)
        if not rule.date.isdigit():
            yield rule.date
        yield from (clause.note for clause in (*rule.limits, *rule.exemptions, *rule.facade_limits))


def _of_tests() -> Iterator[str]:
    for buildup in tested_buildups().values():
        yield from (buildup.name, buildup.reference.note if buildup.reference else "")


def data_words() -> Iterator[tuple[str, str]]:
    """Each text, and the file that it is in."""
    templates = read_design((files("cltweb") / _TEMPLATES).read_bytes()).buildups
    by_file = {
        "acoustics/data/materials.csv": (material.name for material in MATERIALS.values()),
        f"cltweb/{_TEMPLATES}": (template.name for template in templates.values()),
        "cltweb/catalogue/data/openings.csv": (opening.name for opening in generic_openings().values()),
        "acoustics/data/tested.json": _of_tests(),
        "acoustics/data/rules": _of_rules(),
    }
    yield from ((text, file) for file, texts in by_file.items() for text in texts if text)
