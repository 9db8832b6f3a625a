"""The parts of a live form; see `cltweb.projects.live`.

They are built as strings, not from templates, because an editor has a hundred of them in every reply.
"""

import json
from collections.abc import Iterable
from html import escape
from typing import Any

from django import template
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from acoustics.design.design import Design, Section
from cltweb.projects import fields
from cltweb.projects.live import LiveForm
from cltweb.projects.models import Project
from cltweb.ui.templatetags.ui import icon as icon_drawing
from cltweb.ui.templatetags.ui import symbols

register = template.Library()


def _attributes(**values: Any) -> str:
    return "".join(
        f' {name.rstrip("_").replace("_", "-")}="{escape(str(value) if value is not True else "")}"'
        for name, value in values.items()
        if value is not None and value is not False
    )


@register.simple_tag
def live(form: LiveForm) -> SafeString:
    """The attributes of the form element."""
    return mark_safe(
        _attributes(
            id=form.id,
            method="post",
            autocomplete="off",
            data_live=True,
            data_saves=form.project is not None and form.editable,
            data_version=form.project.version if form.project and not form.conflict else None,
            data_moved=json.dumps(form.moved) if form.moved else None,
            data_focus=form.focus and f"{form.id}-{form.focus}",
            hx_post=form.address,
            hx_trigger="live:send",
            hx_target="this",
            hx_swap="morph",
            hx_disinherit="*",
        )
    )


@register.inclusion_tag("projects/live_state.html")
def live_state(form: LiveForm) -> dict[str, Any]:
    """The hidden state, and the notice of a refused action or of someone else's edit."""
    return {"form": form}


@register.simple_tag
def undo_buttons() -> SafeString:
    """One pair serves all the live forms of a page; static/js/undo.js switches them on."""
    ways = {"undo": (_("Undo"), _("Undo (Ctrl+Z)")), "redo": (_("Redo"), _("Redo (Ctrl+Shift+Z)"))}
    buttons = "".join(
        '<button type="button" class="icon-only" aria-disabled="true" data-keep'
        f"{_attributes(id=way, data_step=way, aria_label=label, title=title)}>{icon_drawing(way)}</button>"
        for way, (label, title) in ways.items()
    )
    return mark_safe(f'<span class="steps">{buttons}</span>')


@register.simple_tag
def live_status(form: LiveForm, undo: bool = True) -> SafeString:
    """Whether the form is saved, with Undo and Redo unless the page has them elsewhere."""
    unsaved = bool(form.errors or form.conflict)
    if form.conflict:
        words = _("Not saved")
    elif form.errors:
        words = (
            _("The marked field is not used") if form.project is None else _("The marked field is not saved")
        )
    elif form.project is None:
        words = _("Try-out: nothing is saved")
    else:
        words = _("Saved") if form.editable else _("Read-only")
    css = "save-status unsaved" if unsaved else "save-status"
    attributes = _attributes(class_=css, data_failed=_("Not saved"))
    status = f'<span role="status"{attributes}>{escape(words)}</span>'
    return mark_safe(
        f'<span class="live-status">{status}{undo_buttons() if undo and form.editable else ""}</span>'
    )


@register.filter
def dot(above: str, step: object) -> str:
    """One step further along a path: ``"layers"|dot:2|dot:"count"``."""
    return f"{above}.{step}"


@register.filter
def titles(design: Design, section: Section) -> list[tuple[str, str]]:
    """The records of a section, as the options of a choice."""
    return [(key, design.title(section, key)) for key in getattr(design, section)]


@register.simple_tag
def record_url(project: Project, section: Section, key: str, name: str = "") -> str:
    return project.record_url(section, key, name)


def _text(form: LiveForm, path: str) -> str:
    return form.typed[path] if path in form.typed else fields.shown(fields.at(form.data, path))


def _control(form: LiveForm, kind: str, path: str, help: str = "", **more: Any) -> str:
    id = f"{form.id}-{path}"
    described_by = []
    if path in form.errors:
        described_by.append(f"{id}-error")
    if help:
        described_by.append(f"{id}-help")
    return _attributes(
        id=id,
        name=f"{kind}:{path}",
        disabled=not form.editable,
        aria_invalid="true" if path in form.errors else None,
        aria_describedby=" ".join(described_by) or None,
        **more,
    )


@register.simple_tag
def field_error(form: LiveForm, path: str) -> SafeString:
    if path not in form.errors:
        return mark_safe("")
    id = escape(f"{form.id}-{path}-error")
    return mark_safe(f'<p class="error" role="alert" id="{id}">{escape(form.errors[path])}</p>')


def _field(
    form: LiveForm,
    path: str,
    label: str,
    control: str,
    help: str = "",
    *,
    hide_label: bool = False,
    error: bool = True,
    css: str = "",
    label_after: bool = False,
    warning: str = "",
) -> SafeString:
    id = escape(f"{form.id}-{path}")
    caption = (
        f'<label for="{id}"{_attributes(class_=hide_label and "visually-hidden")}>{symbols(label)}</label>'
    )
    return mark_safe(
        f'<div class="field {css}">{control + caption if label_after else caption + control}'
        + (f'<p class="help" id="{id}-help">{symbols(help)}</p>' if help else "")
        + (field_error(form, path) if error else "")
        + (
            f'<p class="error" role="alert">{escape(warning)}</p>'
            if warning and path not in form.errors
            else ""
        )
        + "</div>"
    )


@register.simple_tag
def number(
    form: LiveForm,
    path: str,
    label: str,
    unit: str = "",
    placeholder: object = None,
    help: str = "",
    whole: bool = False,
    **options: Any,
) -> SafeString:
    hint = fields.shown(placeholder) if isinstance(placeholder, int | float) else placeholder
    attributes = _control(
        form, "whole" if whole else "number", path, help, value=_text(form, path), placeholder=hint or None
    )
    control = f'<input type="text" inputmode="decimal"{attributes}>'
    if unit:
        control = f'<span class="with-unit">{control}{escape(unit)}</span>'
    return _field(form, path, label, control, help, **options)


@register.simple_tag
def text(
    form: LiveForm, path: str, label: str, placeholder: str = "", help: str = "", **options: Any
) -> SafeString:
    attributes = _control(form, "text", path, help, value=_text(form, path), placeholder=placeholder or None)
    return _field(form, path, label, f'<input type="text"{attributes}>', help, **options)


def _option(value: str, words: object, is_chosen: bool) -> str:
    return f'<option value="{escape(value)}"{" selected" if is_chosen else ""}>{escape(str(words))}</option>'


@register.simple_tag
def choice(
    form: LiveForm,
    path: str,
    label: str,
    choices: Iterable[tuple[str, object]],
    blank: str = "",
    help: str = "",
    **options: Any,
) -> SafeString:
    chosen = _text(form, path)
    if blank:
        choices = [("", blank), *choices]
    entries = "".join(_option(value, words, value == chosen) for value, words in choices)
    control = f"<select{_control(form, 'choice', path, help)}>{entries}</select>"
    return _field(form, path, label, control, help, **options)


@register.simple_tag
def flag(form: LiveForm, path: str, label: str, help: str = "") -> SafeString:
    # An unticked box sends nothing, so the hidden field speaks for it.
    control = f'<input type="hidden" name="flag:{escape(path)}" value="">'
    attributes = _control(form, "flag", path, help, checked=bool(_text(form, path)))
    control += f'<input type="checkbox" value="on"{attributes}>'
    return _field(form, path, label, control, help, css="check", label_after=True)


@register.simple_tag
def radio(form: LiveForm, path: str, value: str, css: str = "") -> SafeString:
    """One radio button of a choice, to be put inside a label."""
    attributes = _attributes(
        id=f"{form.id}-{path}-{value}",
        name=f"choice:{path}",
        value=value,
        class_=css or None,
        checked=_text(form, path) == value,
        disabled=not form.editable,
    )
    return mark_safe(f'<input type="radio"{attributes}>')


@register.simple_tag
def action(
    form: LiveForm, name: str, argument: object, label: str, icon: str = "", css: str = ""
) -> SafeString:
    """A button that applies an action. With the class `icon-only` its label is for screen readers."""
    if not form.editable:
        return mark_safe("")
    hidden = "icon-only" in css
    attributes = _attributes(
        id=f"{form.id}-{name}:{argument}",
        data_action=f"{name}:{argument}",
        class_=css or None,
        aria_label=hidden and label,
        title=hidden and label,
    )
    content = (icon_drawing(icon) if icon else "") + ("" if hidden else escape(str(label)))
    return mark_safe(f'<button type="button"{attributes}>{content}</button>')


@register.inclusion_tag("projects/record_buttons.html")
def record_buttons(project: Project, section: Section, key: str) -> dict[str, Any]:
    """Duplicate and Delete, for a menu. They work from inside a live form too."""
    return {"project": project, "section": section, "record_id": project.record_id(section, key)}
