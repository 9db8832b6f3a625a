"""The parts of a page, as data for report.typ. Text is only ever data, so it cannot act as markup."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from acoustics.ratings import Quantity
from cltweb.ui import site_values, symbols

Block = dict[str, Any]
Cell = str | Block

VERDICTS = {
    "pass": "Pass",
    "tight": "Tight",
    "fail": "Fail",
    "no-requirement": "No requirement",
    "unknown": "Unknown",
}
_UNBROKEN = re.compile(r"\S{28,}")


def text(plain: str, style: str = "") -> Block:
    """Text with its symbols typeset. `style` is one of the `styles` of report.typ."""
    # A zero-width space lets a very long name wrap instead of running off the page.
    plain = re.sub(r"[\x00-\x1f]+", " ", plain)
    plain = _UNBROKEN.sub(lambda word: "\u200b".join(re.findall(".{1,14}", word[0])), plain)
    runs = [symbols.typeset(run) if is_symbol else (run, "") for run, is_symbol in symbols.split(plain)]
    return {"kind": "text", "runs": runs, "style": style}


def _block(cell: Cell) -> Block:
    return text(cell) if isinstance(cell, str) else cell


def heading(title: str, level: int = 2) -> Block:
    return {"kind": "heading", "level": level, "body": text(title)}


def opening(noun: str, title: str, subtitle: str) -> Block:
    """The head of a new page, which the PDF's bookmarks list."""
    return {"kind": "opening", "noun": noun, "body": text(title), "subtitle": text(subtitle, "muted")}


def verdict(value: str) -> Block:
    return {"kind": "verdict", "value": value, "word": VERDICTS[value]}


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
        "head": [text(one) for one in head],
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


def fitted(parts: Sequence[Block]) -> Block:
    """Blocks that shrink, if they must, to end on the page where they start."""
    return {"kind": "fitted", "parts": parts}
