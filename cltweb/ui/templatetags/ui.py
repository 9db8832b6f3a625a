"""The tags and filters of the shared look."""

import functools
import json
from collections.abc import Sequence
from html import escape
from typing import Any

from django import template
from django.conf import settings
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.http import urlencode
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import get_language, gettext, gettext_lazy

from acoustics.elements.buildup import Buildup
from acoustics.elements.layer import Layer
from acoustics.language import ENGLISH, language, languages, say
from acoustics.ratings import Quantity
from cltweb.ui import drawings, numbers, site_values
from cltweb.ui import named_section as named
from cltweb.ui import symbols as glossary
from cltweb.ui.charts import Chart
from cltweb.ui.languages import own_name

register = template.Library()

_ICONS = {
    "up": "M8 13V3M4 7l4-4 4 4",
    "down": "M8 3v10M4 9l4 4 4-4",
    "remove": "M4 4l8 8M12 4l-8 8",
    "add": "M8 3v10M3 8h10",
    "open": "M4 6l4 4 4-4",
    "copy": "M6 6h7v7H6zM10 3H3v7",
    "download": "M8 2v8M5 7l3 3 3-3M3 13h10",
    "tune": "M2 5h7m3 0h2M2 11h2m3 0h7M10.5 3v4M5.5 9v4",
    "check": "M3 8.5l3.5 3.5L13 4.5",
    "caution": "M8 3v6M8 12.5v.1",
    "dash": "M4 8h8",
    "question": "M5.5 5.5a2.5 2.5 0 1 1 2.5 2.5v1.5M8 12.5v.1",
    "menu": "M2.5 4.5h11M2.5 8h11M2.5 11.5h11",
    "undo": "M5.5 3L2.5 6l3 3M2.5 6H10a3.5 3.5 0 0 1 0 7H7",
    "redo": "M10.5 3l3 3-3 3M13.5 6H6a3.5 3.5 0 0 0 0 7h3",
    "comment": "M2.5 3h11v8H7.5l-3 2.5V11h-2z",
    "overview": "M2.5 2.5h4v4h-4zM9.5 2.5h4v4h-4zM2.5 9.5h4v4h-4zM9.5 9.5h4v4h-4z",
    "plan": "M6 13.5H2.5v-11h11v11H9M8 2.5V6M2.5 8.5H6M10.5 8.5h3",
    "layers": "M2.5 3h11M2.5 6h11v4h-11zM2.5 13h11",
    "rooms": "M2 4h12v8H2zM8 4v8",
    "window": "M3.5 2.5h9v11h-9zM8 2.5v11M3.5 7h9",
    "rule": "M8 2l5 2v4c0 3-2.5 5-5 6-2.5-1-5-3-5-6V4zM6 8l1.5 1.5L10 6.5",
    "page": "M3.5 2h6l3 3v9h-9zM6 8h4M6 11h4",
    "clock": "M8 2.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11M8 5v3l2 1.5",
}
_VERDICTS = {
    "pass": ("check", gettext_lazy("Pass")),
    "tight": ("caution", gettext_lazy("Tight")),
    "fail": ("remove", gettext_lazy("Fail")),
    "no-requirement": ("dash", gettext_lazy("No requirement")),
    "unknown": ("question", gettext_lazy("Unknown")),
}


@register.simple_tag
def icon(name: str) -> SafeString:
    return mark_safe(
        f'<svg class="icon" viewBox="0 0 16 16" aria-hidden="true"><path d="{_ICONS[name]}"/></svg>'
    )


@register.simple_tag
def verdict(value: str) -> SafeString:
    """A verdict as sign, word and colour."""
    return _verdict_in(value, get_language())


@functools.cache
def _verdict_in(value: str, language_code: str | None) -> SafeString:
    sign, word = _VERDICTS[value]
    return mark_safe(f'<span class="verdict {value}">{icon(sign)}{escape(str(word))}</span>')


@register.simple_tag(takes_context=True)
def tab(
    context: template.Context,
    label: str,
    name: str,
    *arguments: object,
    also: str = "",
    sign: str = "",
    brief: str = "",
) -> SafeString:
    """A navigation link, marked on its own page and on the routes in `also`, where "app:" means all of them.

    A phone shows the icon `sign`, over the `brief` label if there is one.
    """
    match = getattr(context.get("request"), "resolver_match", None)
    current = match is not None and bool({match.view_name, f"{match.namespace}:"} & {name, *also.split()})
    return format_html(
        '<a href="{}"{}>{}<span class="full">{}</span>{}</a>',
        reverse(name, args=arguments),
        mark_safe(' aria-current="page"' if current else ""),
        sign and icon(sign),
        label,
        brief and format_html('<span class="brief">{}</span>', brief),
    )


@register.simple_tag
def open_signup() -> bool:
    return settings.OPEN_SIGNUP


@register.simple_tag
def language_code() -> str:
    return language()


@register.simple_tag(takes_context=True)
def language_buttons(context: template.Context) -> SafeString:
    """A button for each language, in that language. It leads back to this page, if that can be fetched."""
    request = context.get("request")
    back = request.get_full_path() if request and request.method == "GET" else "/"
    address = f"{reverse('accounts:language')}?{urlencode({'next': back})}"
    return format_html_join(
        "",
        '<button form="post" formaction="{0}" name="language" value="{1}" lang="{1}" aria-pressed="{2}">'
        "{3}</button>",
        ((address, code, str(code == language()).lower(), own_name(code)) for code in languages()),
    )


@functools.lru_cache(maxsize=2048)
def _typeset(plain: str, explained_in: str | None) -> SafeString:
    parts = []
    for run, is_symbol in glossary.split(plain):
        if not is_symbol:
            parts.append(escape(run))
            continue
        letter, subscript = glossary.typeset(run)
        meaning = glossary.MEANINGS.get(run) if explained_in else None
        tip = f' tabindex="0" data-tip="{escape(gettext(meaning))}"' if meaning else ""
        lowered = f"<sub>{subscript}</sub>" if subscript else ""
        parts.append(f'<span class="symbol"{tip}>{letter}{lowered}</span>')
    return mark_safe("".join(parts))


@register.filter
def symbols(plain: object) -> SafeString:
    """Plain text, escaped, with symbols such as DnT,w typeset."""
    return _typeset(str(plain), None)


@register.filter
def explained(plain: object) -> SafeString:
    """As `symbols`, each explained on hover or focus. Not for use inside a link or a button."""
    return _typeset(str(plain), language())


@register.filter
def figure(value: float | None, decimals: int = 0) -> str:
    return numbers.figure(None if value == "" else value, decimals)


@register.filter
def signed(value: float | None, decimals: int = 0) -> str:
    return numbers.figure(None if value == "" else value, decimals, signed=True)


register.filter("short", numbers.short)


@register.filter
def said(text: object) -> str:
    """A name or note of the built-in data in the user's language. Any other stays as it is."""
    return say(str(text))


@register.filter
def in_sentence(noun: object) -> str:
    """A label as it stands inside a sentence. Only English is known to lower its capital."""
    return str(noun).lower() if language() == ENGLISH else str(noun)


@register.simple_tag
def rating(symbol: str, quantity: Quantity) -> SafeString:
    """A weighted rating in large figures, with its adaptation terms, uncertainty and basis."""
    label, value, terms, sure = site_values.large(symbol, quantity)
    return format_html(
        '<div class="rating"><div class="label">{}</div><div class="value">{} <small>{}</small> dB</div>'
        '<div class="small muted">{}</div></div>',
        explained(label),
        value,
        terms,
        sure,
    )


@register.simple_tag
def section(layers: Sequence[Layer], **options: Any) -> SafeString:
    return mark_safe(drawings.section(layers, **options))


@register.simple_tag
def thumbnail(buildup: Buildup, width: int, height: int) -> SafeString:
    return mark_safe(drawings.thumbnail(buildup, width, height))


@register.simple_tag
def named_section(buildup: Buildup) -> SafeString:
    return mark_safe(named.named_section(buildup))


@register.simple_tag
def chart(chart: Chart, table: bool = True) -> SafeString:
    """A chart with its table folded under it. Leave the table out only where the page has its own."""
    plot = format_html(
        '<div class="plot" id="{}-plot" role="img" aria-label="{}" style="height:{}px" '
        'data-figure="{}"></div>',
        chart.id,
        chart.title,
        chart.figure["layout"]["height"],
        json.dumps(chart.figure, separators=(",", ":"), allow_nan=False),
    )
    if not table:
        return format_html('<figure class="chart" id="{}">{}</figure>', chart.id, plot)
    head = "".join(f'<th scope="col">{symbols(column)}</th>' for column in chart.columns)
    body = "".join(
        f'<tr><th scope="row">{escape(str(name))}</th>'
        + "".join(f"<td>{escape(str(cell))}</td>" for cell in cells)
        + "</tr>"
        for name, *cells in chart.rows
    )
    return format_html(
        '<figure class="chart" id="{}">{}<details><summary>{}</summary>'
        '<div class="scroll" tabindex="0" role="group" aria-label="{}"><table class="compact figures">'
        "<thead><tr>{}</tr></thead><tbody>{}</tbody></table></div></details></figure>",
        chart.id,
        plot,
        gettext("Table"),
        chart.title,
        mark_safe(head),
        mark_safe(body),
    )
