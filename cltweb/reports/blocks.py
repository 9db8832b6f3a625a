"""The parts of a page, as data for report.typ. Text is only ever data, so it cannot act as markup."""

import base64
import re
from collections.abc import Iterable, Sequence
from typing import Any

from django.utils.translation import gettext as _

from acoustics.ratings import Quantity
from cltweb.reports import marks
from cltweb.ui import site_values, symbols

Block = dict[str, Any]
Cell = str | Block

NEW_PAGE: Block = {"kind": "new page"}
_UNBROKEN = re.compile(r"\S{28,}")
_BEFORE_UNIT = re.compile(r"(?<=\d) (?=(?:dB|Hz|mm|m²|m³)\b|%)")


def text(plain: str, style: str = "") -> Block:
    """Text with its symbols typeset. `style` is one of the `styles` of report.typ."""
    # A zero-width space lets a very long name wrap instead of running off the page.
    plain = re.sub(r"[\x00-\x1f]+", " ", plain)
    plain = _UNBROKEN.sub(lambda word: "\u200b".join(re.findall(".{1,14}", word[0])), plain)
    plain = _BEFORE_UNIT.sub("\u00a0", plain)
    runs = [symbols.typeset(run) if is_symbol else (run, "") for run, is_symbol in symbols.split(plain)]
    return {"kind": "text", "runs": runs, "style": style}


def _block(cell: Cell) -> Block:
    return text(cell) if isinstance(cell, str) else cell


def heading(title: str, level: int = 2) -> Block:
    """The first two levels are numbered, and listed in the contents."""
    return {"kind": "heading", "level": level, "body": text(title)}


def chapter(title: str) -> Block:
    return heading(title, 1)


def opening(noun: str, title: str, subtitle: str) -> Block:
    """The head of one record's calculation."""
    return {"kind": "opening", "noun": noun, "body": text(title), "subtitle": text(subtitle, "muted")}


def cover(logo: bytes | None, head: Block, drawing: Block | None, facts: Sequence[Block]) -> Block:
    """Typst reads no base64, but the picture in an SVG does."""
    drawn = logo and (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 60 22"><image width="60" height="22" '
        'preserveAspectRatio="xMinYMin" '
        f'href="data:image/png;base64,{base64.b64encode(logo).decode()}"/></svg>'
    )
    shown = picture(drawn, _("The office’s logo"), 60) if drawn else None
    return {"kind": "cover", "logo": shown, "head": head, "picture": drawing, "facts": facts}


def contents(appendix: str) -> Block:
    return {"kind": "contents", "appendix": appendix}


def verdict(value: str) -> Block:
    look, sign = marks.LOOKS[value], marks.sign(value, 6, 6, 10)
    return {
        "kind": "verdict",
        "word": str(marks.VERDICTS[value]),
        "ink": look.ink,
        "tint": look.tint if sign else "#f0f1ef",
        "sign": sign and marks.svg(12, 12, sign),
    }


def tile(value: str, count: int) -> Block:
    """How many have one verdict."""
    return verdict(value) | {"kind": "tile", "count": str(count)}


def together(*parts: Block) -> Block:
    """On one page, if a page can hold them."""
    return {"kind": "together", "parts": parts, "sticky": False}


def kept_with_next(*parts: Block) -> Block:
    return together(*parts) | {"sticky": True}


def left_out(most: int, count: int) -> list[Block]:
    said = _("Only the first %(most)d of %(count)d are shown here.") % {"most": most, "count": count}
    return notes(_("Left out"), [said] if count > most else [], warning=True)


def stack(*parts: Cell, gap_pt: float = 4) -> Block:
    return {"kind": "stack", "parts": [_block(part) for part in parts], "gap": gap_pt}


def columns(parts: Sequence[Cell], widths: Sequence[int] = ()) -> Block:
    """Side by side, in the ratio of `widths`, where 0 is as wide as needed."""
    return {
        "kind": "columns",
        "parts": [_block(part) for part in parts],
        "widths": widths or [1] * len(parts),
    }


def table(head: Sequence[str], rows: Iterable[Sequence[Cell]], shape: str, *, dense: bool = False) -> Block:
    """`shape` has a letter a column: text "l" narrow, "w" wide, "x" wider; figures "r" narrow, "f" wide."""
    cells = [_block(cell) for row in rows for cell in row]
    return {
        "kind": "table",
        "head": [text(heading) for heading in head],
        "cells": cells,
        "shape": shape,
        "dense": dense,
    }


def picture(svg: str, description: str, width_mm: float = 0, height_mm: float = 0) -> Block:
    """A vector drawing; without a size, as wide as its place."""
    return {"kind": "picture", "svg": svg, "alt": description, "width": width_mm, "height": height_mm}


def bar(share: float, colour: str) -> Block:
    return {"kind": "bar", "share": share, "colour": colour}


def notes(title: str, lines: Iterable[str], *, warning: bool = False) -> list[Block]:
    """A titled list; nothing where there are no lines."""
    items = [text(line) for line in lines]
    return [{"kind": "notes", "title": title, "items": items, "warning": warning}] if items else []


def rating(symbol: str, quantity: Quantity) -> Block:
    label, value, terms, sure = site_values.large(symbol, quantity)
    return stack(text(label, "muted"), text(f"{value} {terms} dB", "figure"), text(sure, "small"), gap_pt=5)


def fitted(parts: Sequence[Block], *, below_heading: bool = False) -> Block:
    """Blocks that shrink, if they must, to fit one page."""
    return {"kind": "fitted", "parts": parts, "less_mm": 16 * below_heading}
