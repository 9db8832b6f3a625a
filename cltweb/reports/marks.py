"""How a verdict looks in print. Each has its own sign, line and hatch, so that colour is never needed."""

from typing import NamedTuple

from django.utils.translation import gettext_lazy

VERDICTS = {
    "pass": gettext_lazy("Pass"),
    "tight": gettext_lazy("Tight"),
    "fail": gettext_lazy("Fail"),
    "no-requirement": gettext_lazy("No requirement"),
    "unknown": gettext_lazy("Unknown"),
}


class Look(NamedTuple):
    """`shape` and `sign` are paths round the origin, and `hatch` one in a tile of 2.4 mm."""

    ink: str
    tint: str
    shape: str = ""
    sign: str = ""
    hatch: str = ""
    dashes: str = "none"
    line_mm: float = 0.7


LOOKS = {
    "pass": Look("#1d6b3c", "#e5f3e9", "M-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0z", "M-2.4 .2l1.7 1.8l3.1-3.7"),
    "tight": Look(
        "#9a6400", "#fbf1d7", "M0-5.6L6 4.8H-6z", "M0-1.8V1M0 3v.01", "M0 2.4L2.4 0", "1.8 .7", line_mm=1.0
    ),
    "fail": Look(
        "#ac2a22",
        "#fbe9e7",
        "M-4.7-4.7h9.4v9.4h-9.4z",
        "M-2-2l4 4M2-2l-4 4",
        "M0 2.4L2.4 0M0 0L2.4 2.4",
        line_mm=1.4,
    ),
    "unknown": Look(
        "#4a4f8c",
        "#ececf6",
        "M0-6L6 0L0 6L-6 0z",
        "M-1.5-1.4a1.5 1.5 0 1 1 2.1 1.4q-.6.3-.6.8M0 2.9v.01",
        "M1 1.2h.5",
        ".5 .5",
        line_mm=1.2,
    ),
    "no-requirement": Look("#59636c", "#ffffff"),
}


def svg(width: float, height: float, body: str) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:.2f} {height:.2f}" '
        f'font-family="Inter, sans-serif">{body}</svg>'
    )


def sign(verdict: str, x: float, y: float, size: float) -> str:
    look = LOOKS[verdict]
    if not look.shape:
        return ""
    return (
        f'<g transform="translate({x:.2f} {y:.2f}) scale({size / 10:.3f})" stroke="#fff" '
        f'stroke-linecap="round" stroke-linejoin="round"><path d="{look.shape}" fill="{look.ink}"/>'
        f'<path d="{look.sign}" fill="none" stroke-width="1.3"/></g>'
    )


def line(verdict: str, steps: str, thinner: float = 1) -> str:
    look = LOOKS[verdict]
    return (
        f'<path d="{steps}" fill="none" stroke="{look.ink}" stroke-width="{look.line_mm * thinner:.2f}" '
        f'stroke-dasharray="{look.dashes}"/>'
    )


def area(verdict: str, steps: str) -> str:
    look = LOOKS[verdict]
    tinted = f'<path d="{steps}" fill="{look.tint}" fill-rule="evenodd"/>'
    if not look.hatch:
        return tinted
    return (
        f'{tinted}<pattern id="{verdict}" width="2.4" height="2.4" patternUnits="userSpaceOnUse">'
        f'<path d="{look.hatch}" stroke="{look.ink}" stroke-width="{0.4 if verdict == "unknown" else 0.1}" '
        f'stroke-opacity=".6"/></pattern><path d="{steps}" fill="url(#{verdict})" fill-rule="evenodd"/>'
    )
