from typing import Any

from django import template

from acoustics.design.design import Design
from acoustics.design.rules import facade_sets, rules
from cltweb.catalogue.models import RequirementEntry
from cltweb.projects import fields
from cltweb.projects.live import LiveForm
from cltweb.projects.models import Project

register = template.Library()


@register.inclusion_tag("catalogue_editor/ticks.html")
def ticks(form: LiveForm, path: str, label: str, choices: Any, help: str = "") -> dict[str, Any]:
    """A group of tick boxes for a list; see `drafts.take_ticks`."""
    return {
        "path": path,
        "label": label,
        "choices": choices,
        "help": help,
        "ticked": fields.at(form.data, path),
    }


@register.inclusion_tag("catalogue_editor/long_text.html")
def long_text(form: LiveForm, path: str, label: str, placeholder: str = "") -> dict[str, Any]:
    text = form.typed.get(path, fields.shown(fields.at(form.data, path)))
    return {"form": form, "path": path, "label": label, "placeholder": placeholder, "text": text}


@register.inclusion_tag("catalogue_editor/amended_rules.html")
def amended_rules(project: Project, design: Design, form: LiveForm | None = None) -> dict[str, Any]:
    """Says so if the catalogue has another version of a rule that decides. With the `form`, offers it."""
    deciding = [rule for role, rule in rules(design) if role == "leading"] + facade_sets(design)
    ids = {rule.id for rule in deciding}
    current = RequirementEntry.records(RequirementEntry.objects.filter(key__in=ids, retired=False))
    return {
        "project": project,
        "form": form,
        "amended": [rule for rule in current.values() if rule not in deciding],
    }
