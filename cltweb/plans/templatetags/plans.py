"""The controls of the plan editor. static/js/plan/forms.js fills them and listens to them."""

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString

from cltweb.ui.templatetags.ui import icon, symbols

register = template.Library()

_ICONS = {
    "select": "M3.5 2.5l9 4.5-4 1.5-1.5 4z",
    "pan": "M8 2v12M2 8h12M6.3 3.7L8 2l1.7 1.7M6.3 12.3L8 14l1.7-1.7M3.7 6.3L2 8l1.7 1.7"
    "M12.3 6.3L14 8l-1.7 1.7",
    "rectangle": "M2.5 3.5h11v9h-11z",
    "polygon": "M2.5 2.5h6v5h5v6h-11z",
    "door": "M2 13h2V4a9 9 0 0 1 9 9h1",
    "picture": "M2.5 3h11v10h-11zM2.5 11l3.5-3.5 3 3 2-2 2.5 2.5M10.5 5.7v.1",
    "fit": "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
    "mirror": "M8 2v12M5.5 4.5v7H2zM10.5 4.5v7H14z",
    "flip": "M2 8h12M4.5 5.5h7V2zM4.5 10.5h7V14z",
    "rotate": "M13 8a5 5 0 1 1-1.6-3.7L13 5.7M13 2.5v3.2H9.8",
    "bin": "M3 4.5h10M6 4.5v-2h4v2M4.5 4.5l.5 9h6l.5-9",
    "table": "M2.5 3h11v10h-11zM2.5 6.5h11M2.5 9.8h11M6.5 3v10",
    "model": "M8 2l5.5 3v6L8 14l-5.5-3V5zM2.5 5L8 8l5.5-3M8 8v6",
}


@register.simple_tag
def plan_icon(name: str) -> SafeString:
    """One of the editor's own icons, or else a shared one."""
    if name not in _ICONS:
        return icon(name)
    return format_html(
        '<svg class="icon" viewBox="0 0 16 16" aria-hidden="true"><path d="{}"/></svg>', _ICONS[name]
    )


@register.simple_tag
def icon_button(action: str, name: str, label: str, keys: str = "") -> SafeString:
    """A button that shows only its icon. `keys` are its shortcut."""
    return format_html(
        '<button type="button" class="press" data-do="{}" aria-label="{}" data-tip="{}">{}</button>',
        action,
        label,
        f"{label} ({keys})" if keys else label,
        plan_icon(name),
    )


@register.simple_tag
def input_field(name: str, label: str, unit: str | None = None, *, optional: bool = False) -> SafeString:
    """A labelled field: for a number if it has a `unit`, even an empty one, or else for text."""
    if unit is None:
        control = format_html('<input name="{}" maxlength="200" autocomplete="off">', name)
    else:
        control = format_html(
            '<span class="with-unit"><input name="{}" inputmode="decimal" autocomplete="off"{}>{}</span>',
            name,
            "" if optional else " required",
            unit,
        )
    return format_html(
        '<label class="field"><span class="label">{}</span>{}</label>', symbols(label), control
    )
