"""What an option changes, part by part, each with its drawing."""

from dataclasses import dataclass

from django.utils.safestring import SafeString, mark_safe

from acoustics.search.options import Option
from cltweb.pairs import junction_drawing
from cltweb.ui import drawings

_WIDTH, _HEIGHT = 96, 120


@dataclass(frozen=True)
class Drawn:
    """Doors and windows have no `drawing`."""

    title: str
    changes: tuple[str, ...]
    drawing: SafeString


def of(option: Option) -> list[Drawn]:
    found = []
    for part in option._parts:
        drawing = ""
        if part.buildup is not None:
            layers = option.design.buildups[part.buildup].layers
            drawing = drawings.section(layers, width=_WIDTH, height=_HEIGHT, labels=False)
        elif part.junction:
            pair, index, runs_on = part.junction
            drawing = junction_drawing.junction(pair, pair.flanks[index], runs_on)
        found.append(Drawn(part.title, part.changes, mark_safe(drawing)))
    return found
