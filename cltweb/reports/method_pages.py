"""The last chapter: the rules that were applied, and the methods."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from acoustics.design.demands import reading_of
from acoustics.design.judged import Role
from acoustics.language import say
from acoustics.requirements.limits import RequirementSet
from cltweb.reports import blocks
from cltweb.reports.blocks import Block
from cltweb.reports.findings import Findings


def disclaimer() -> str:
    return _("A design aid, not a certificate: only a test on site shows compliance.")


def _methods() -> dict[str, str]:
    return {
        _("Ratings"): _("ISO 717-1 and ISO 717-2; STC and IIC by ASTM E413 and E989."),
        _("Build-ups"): _(
            "One model of leaves and gaps, by one-third-octave band from 50 to 5000 Hz, calibrated on "
            "laboratory tests and assessments. Where a measurement is given, it replaces or anchors the "
            "prediction."
        ),
        _("Rooms"): _(
            "ISO 12354-1 and -2, as applied to CLT by Speranza et al., “Direct and "
            "flanking transmission in CLT buildings”, with the further impact path DFf from the screed’s "
            "edge. Dd is the direct path; F and f are the flank, and D and d the separating element, in the "
            "source room and the receiving room. Each limit is checked in the worse direction. A result "
            "beyond what a site test can find is printed as a bound, with < or >."
        ),
        _("Junctions"): _(
            "Kij of ISO 12354-1 annex F, Binderholz’s Solid Timber Manual 2.0 and VBAcoustic (TH Rosenheim). "
            "An elastic strip adds 5 dB to each path that crosses it, provided that the fasteners are "
            "decoupled."
        ),
        _("Façades"): _(
            "ISO 12354-3; window sizing by section 3.6 of Stora Enso’s guide “Soundproofing for CLT”."
        ),
        _("Uncertainty"): _(
            "± is one standard deviation of the rating. For a build-up it comes from the model’s errors on "
            "tests left out of its calibration. A pair adds assumed values for its junctions and for "
            "workmanship. The chance of passing takes the error as normally distributed."
        ),
    }


def cited(rule: RequirementSet) -> str:
    """By its name and edition."""
    words = _("%(name)s, %(edition)s, unconfirmed") if rule.unconfirmed else "%(name)s, %(edition)s"
    return words % {"name": say(rule.name), "edition": say(rule.date)}


def applied(findings: Findings) -> list[tuple[Role, RequirementSet]]:
    """The rules that any subject was held to or compared with. One that leads for any counts as leading."""
    in_order = sorted(findings.apart, key=lambda group: group.kind.order)
    # Thousands of subjects share a few rules, which are slow to compare by value.
    distinct = {
        (role, id(rule)): (role, rule) for group in in_order for role, rule in group.judged.applied_rules
    }
    roles: dict[RequirementSet, Role] = {}
    for role, rule in distinct.values():
        if roles.get(rule) != "leading":
            roles[rule] = role
    return [(role, rule) for rule, role in roles.items()]


def _rule(role: Role, rule: RequirementSet) -> Block:
    title = (_("%(rule)s (for comparison only)") if role == "beside" else "%(rule)s") % {"rule": cited(rule)}
    lines = [blocks.text(title, "strong")]
    if role == "leading" and (sentences := list(reading_of(rule).sentences)):
        lines.append(blocks.text(" ".join(sentences)))
    if rule.source:
        lines.append(blocks.text(_("Source: %(source)s") % {"source": say(rule.source)}, "small"))
    return blocks.stack(*lines, gap_pt=6)


def chapter(findings: Findings) -> Iterator[Block]:
    yield blocks.chapter(_("Rules and methods"))
    if found := applied(findings):
        yield blocks.heading(_("Rules"))
        yield from (_rule(role, rule) for role, rule in found)
    readings = dict.fromkeys(line for group in findings.apart for line in group.judged.readings)
    yield from blocks.notes(_("How the rule is read"), readings)
    checks = {
        check.title: check.source
        for result in findings.results.buildups.values()
        for check in result.published_in_range
    }
    rows = list(_methods().items())
    if checks:
        rows.append((_("Cross-checks"), "; ".join(f"{title} ({source})" for title, source in checks.items())))
    yield blocks.heading(_("Methods"))
    yield blocks.stack(blocks.table([], rows, "lw"))
