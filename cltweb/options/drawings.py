"""What an option changes, part by part, each with its drawing."""

from dataclasses import dataclass

from django.utils.safestring import SafeString, mark_safe

from acoustics.search.options import Option
from cltweb.pairs import junction_drawing
from cltweb.ui import drawings

_WIDTH, _HEIGHT = 96, 120
_OPENINGS = {
    "doors": "M4 47h40M12 47V1h24v46M15 47V4h18v43M28 26h3",
    "windows": "M7 5h34v36H7zM10 8h12.5v30H10zM25.5 8H38v30H25.5zM4 43h40",
    "vents": "M6 14h36v20H6zM10 19h28M10 24h28M10 29h28",
}


@dataclass(frozen=True)
class Drawn:
    title: str
    changes: tuple[str, ...]
    drawing: SafeString


def of(option: Option) -> list[Drawn]:
    found = []
    for part in option.parts:
        if part.buildup is not None:
            layers = option.design.buildups[part.buildup].layers
            drawing = drawings.section(layers, width=_WIDTH, height=_HEIGHT, labels=False)
        elif part.junction:
            pair, index, runs_on = part.junction
            drawing = junction_drawing.junction(pair, pair.flanks[index], runs_on)
        else:
            drawing = (
                '<svg viewBox="0 0 48 48" width="48" height="48" aria-hidden="true">'
                f'<path d="{_OPENINGS[part.openings]}" fill="none" stroke="{drawings.INK}"/></svg>'
            )
        found.append(Drawn(part.title, part.changes, mark_safe(drawing)))
    return found
