"""Verdicts as parts of other pages."""

from typing import Any

from django import template
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from acoustics.design.demands import SOUNDS
from acoustics.design.design import Design
from acoustics.design.judgement import Judgement
from acoustics.design.pair_words import about
from acoustics.design.rules import caveats, leading_set
from acoustics.language import say
from acoustics.requirements.verdicts import Check
from cltweb.projects.models import Project
from cltweb.ui import charts, site_values
from cltweb.ui.numbers import chance, short
from cltweb.verdicts import groups, phrases
from cltweb.verdicts.addresses import subject_url

register = template.Library()
register.filter("chance", chance)
register.filter("about", about)
register.filter("spare", phrases.spare)
register.filter("shown", site_values.shown)
register.filter("shown_signed", site_values.shown_signed)
register.simple_tag(subject_url)
register.filter("check_spare", site_values.spare)
register.filter("check_value", site_values.value)
register.filter("value_with_unit", site_values.value_with_unit)

_JUDGED_WITH_AN_EDIT = 30
_COLOURS = {"pass": charts.PASS, "tight": charts.TIGHT, "fail": charts.FAIL}


@register.inclusion_tag("verdicts/block.html")
def verdict_block(project: Project, judgement: Judgement) -> dict[str, Any]:
    """The answer in words, then each limit with its rule's date."""
    return {
        "project": project,
        "judgement": judgement,
        "leading": [ruling for ruling in judgement.rulings if ruling.role != "beside" and ruling.checks],
        "beside": judgement.compared,
        "caveats": caveats(judgement.design),
    }


def _margins(names: list[str], checks: list[Check | None], sound: str, title: str) -> charts.Chart:
    judged = [(name, c) for name, c in zip(names, checks, strict=True) if c and c.surplus_dB is not None]
    judged.sort(key=lambda entry: entry[1].shown[2] or 0)
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": [charts.text(name) for name, _check in judged],
        "x": [check.shown[2] for _name, check in judged],
        "marker": {"color": [_COLOURS.get(check.verdict, charts.MUTED) for _name, check in judged]},
        "hovertemplate": "%{y}: %{x:+d} dB<extra></extra>",
    }
    across = charts.axis(title, zeroline=True, zerolinecolor=charts.INK, side="top")
    down = charts.axis(type="category", autorange="reversed", dtick=1, showgrid=False, ticksuffix=" ")
    figure = {"data": [bars], "layout": charts.layout(across, down, 70 + 16 * len(judged))}
    return charts.Chart(f"margins-{sound}", title, figure, (), ())


@register.inclusion_tag("verdicts/countries.html")
def countries(judgement: Judgement) -> dict[str, Any]:
    """All 35 rows of the 2013 table, folded: a chart and a sortable table of margins."""
    rulings = list(judgement.countries.values())
    names = [ruling.rule.name for ruling in rulings]
    titles = {"airborne": _("Airborne sound: dB to spare"), "impact": _("Impact sound: dB to spare")}
    return {
        "own": judgement.design.country,
        "stand_in": any(check.stand_in for ruling in rulings for check in ruling.checks),
        "rows": [(ruling.rule, [ruling.of(sound) for sound in SOUNDS]) for ruling in rulings],
        "charts": [_margins(names, [r.of(sound) for r in rulings], sound, titles[sound]) for sound in SOUNDS],
    }


@register.simple_tag
def used_in(project: Project, design: Design, key: str) -> str:
    """The subjects that use a build-up. Where they may be many, an edit does not wait for them."""
    if design.floorplan or len(design.pairs) + len(design.facades) > _JUDGED_WITH_AN_EDIT:
        return render_to_string("verdicts/used_in_later.html", {"project": project, "key": key})
    return render_to_string("verdicts/used_in.html", groups.used_in(design, key) | {"project": project})


@register.simple_tag
def rule_line(design: Design) -> str:
    """The leading rule with its date, and the margin."""
    rule = leading_set(design)
    margin = _("margin %(margin)s dB") % {"margin": short(design.margin_dB)}
    if design.least_chance:
        margin += _(", chance from %(chance)s %%") % {"chance": short(100 * design.least_chance)}
    if rule is None:
        return f"{_('No country')} · {margin}"
    unconfirmed = _(", unconfirmed") if rule.unconfirmed else ""
    return f"{say(rule.name)}, {say(rule.date)}{unconfirmed} · {margin}"
