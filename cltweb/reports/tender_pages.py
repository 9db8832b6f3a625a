"""The chapter "What to build"."""

from collections import defaultdict
from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from cltweb.pairs import junction_detail
from cltweb.reports import blocks, buildup_pages, openings, specification
from cltweb.reports.blocks import Block, Cell
from cltweb.reports.findings import Findings, some_of
from cltweb.reports.specification import Junction
from cltweb.ui.numbers import short

MAX_BUILDUPS, MAX_JUNCTIONS, MAX_KINDS_OF_OPENING = 40, 40, 120
_PLACES_NAMED = 10


def _buildup(findings: Findings, key: str, roles: list[str]) -> Iterator[Block]:
    result = findings.results.buildups[key]
    buildup, cautions = result.buildup, list(result.warnings)
    if buildup.guessed:
        cautions.insert(0, _("This build-up is a guess. Confirm its layers before it goes into a tender."))
    about = [buildup_pages.outline(buildup), *buildup_pages.ratings_in_short(result)]
    parts = [
        blocks.heading(findings.design.title("buildups", key), 3),
        blocks.text(" · ".join(about), "muted"),
    ]
    if roles and roles != [buildup.name]:
        parts.append(blocks.text(_("Used as: %(list)s.") % {"list": "; ".join(roles)}))
    if buildup.measured:
        said = _("The verdicts rest on a test of this build-up. Build it as tested, with the same products.")
        parts.append(blocks.text(f"{said} {buildup.measured.source}"))
    if buildup.layers:
        parts.append(buildup_pages.layers(buildup))
    parts += blocks.notes(_("Warnings"), cautions, warning=True)
    yield from [blocks.together(*parts)] if len(buildup.layers) <= 16 else parts


def _buildups(findings: Findings) -> Iterator[Block]:
    used = specification.buildups(findings)
    if used:
        yield blocks.heading(_("Build-ups"))
        said = _(
            "Each mass is a least value and each s' a greatest one. A value marked * is assumed: it is "
            "typical of the material and comes from no product’s data sheet, so ask the supplier to declare "
            "it. Floating layers and free-standing linings must touch nothing rigid."
        )
        yield blocks.kept_with_next(blocks.text(said))
    for key in list(used)[:MAX_BUILDUPS]:
        yield from _buildup(findings, key, used[key])
    yield from blocks.left_out(MAX_BUILDUPS, len(used))


def _junction(findings: Findings, junction: Junction) -> Block:
    design, lines = findings.design, [blocks.text(junction.title, "strong"), *map(blocks.text, junction.how)]
    if junction.has_strips:
        lines.append(blocks.text(_("Fasteners through a strip must be decoupled."), "muted"))
    if junction.assumed:
        lines.append(blocks.text(_("Assumed, not chosen: confirm this detail."), "caution"))
    if junction.is_exception or not junction.pairs.keys() & findings.found.pairs.keys():
        names = some_of([design.title("pairs", key) for key in junction.pairs], 4)
        where = (_("Exception, only at: %(list)s.") if junction.is_exception else _("At: %(list)s.")) % {
            "list": names
        }
    else:
        where = ngettext(
            "%(count)d pair of rooms depends on it.",
            "%(count)d pairs of rooms depend on it.",
            len(junction.pairs),
        ) % {"count": len(junction.pairs)}
    words = blocks.stack(*lines, blocks.text(where, "small"), gap_pt=5)
    drawing = (
        blocks.picture(junction_detail.detail(design, *junction.shown), junction.title)
        if junction.shown
        else ""
    )
    return blocks.columns([drawing, words], [5, 6])


def _junctions(findings: Findings) -> Iterator[Block]:
    found = specification.junctions(findings)
    if found:
        yield blocks.heading(_("Junctions"))
        said = _(
            "The drawings show the principle at one place of each kind. They are not structural details. "
            "Every floating screed is cut at the walls, and every lining at the separating wall or floor."
        )
        yield blocks.kept_with_next(blocks.text(said))
    cards: list[Cell] = [_junction(findings, junction) for junction in found[:MAX_JUNCTIONS]]
    for start in range(0, len(cards), 2):
        yield blocks.together(blocks.columns([*cards[start : start + 2], ""][:2]))
    yield from blocks.left_out(MAX_JUNCTIONS, len(found))


def _where(findings: Findings, items: list[openings.Item]) -> str:
    design, rooms, names = findings.design, [], []
    for item in items:
        if not item.kind.is_found(design, item.key):
            names.append(item.kind.title(design, item.key))
        else:
            both = list(item.kind.rooms(design, item.key))
            rooms += [key for key in both if not design.rooms[key].is_common] or both
    return some_of([*findings.rooms_in_short(rooms), *dict.fromkeys(names)], _PLACES_NAMED)


def _openings(findings: Findings) -> Iterator[Block]:
    kinds: dict[tuple[bool, str, str, str, str], list[openings.Item]] = defaultdict(list)
    for item in openings.schedule(findings):
        opening, free = item.opening, item.need.outcome == "no-requirement"
        kinds[
            free,
            item.kind.name,
            openings.name(opening),
            openings.must_have(opening, item.need),
            openings.given(opening),
        ].append(item)
    if not kinds:
        return
    rows: list[list[Cell]] = []
    for (free, _kind, name, need, given), items in sorted(kinds.items())[:MAX_KINDS_OF_OPENING]:
        areas = sorted({item.opening.area_m2 for item in items if item.opening.area_m2})
        size = "–".join(dict.fromkeys(short(area, 3) for area in areas[:1] + areas[-1:]))
        rows.append(
            [
                blocks.stack(blocks.text(name, "strong"), blocks.text(_where(findings, items), "small")),
                str(sum(item.opening.count for item in items)),
                size or "–",
                given,
                blocks.text(need, "muted" if free else "strong"),
            ]
        )
    yield blocks.heading(_("Windows, doors and vents"))
    said = _(
        "“Must have” is the least laboratory rating with which the room passes, with the project’s margin "
        "and least chance, if all its openings have theirs and are fitted tightly. The verdicts in this "
        "report are for the ratings in the design. A door between rooms is taken to have C ≥ −2 dB and "
        "Ctr ≥ −6 dB."
    )
    parts = [blocks.text(said)]
    if any(alike.judged.lacks_a_rule for _key, alike in findings.required):
        caution = _("Windows are sized for the values that were entered. The law may ask for more.")
        parts.append(blocks.text(caution, "caution"))
    yield blocks.kept_with_next(*parts)
    head = [_("Opening, and where"), _("Number"), _("m² each"), _("In the design"), _("Must have")]
    yield blocks.table(head, rows, "xrrlw")
    yield from blocks.left_out(MAX_KINDS_OF_OPENING, len(kinds))


def _stated(findings: Findings) -> Iterator[Block]:
    if stated := specification.stated_values(findings):
        rows = [
            (blocks.text(what, "strong"), some_of(names, _PLACES_NAMED)) for what, names in stated.items()
        ]
        yield blocks.heading(_("Stated values that the supplier must show"))
        yield blocks.table([], rows[:MAX_KINDS_OF_OPENING], "ww")
        yield from blocks.left_out(MAX_KINDS_OF_OPENING, len(rows))


def chapter(findings: Findings) -> Iterator[Block]:
    if not findings.judged_groups:
        return
    yield blocks.chapter(_("What to build"))
    said = _(
        "The verdicts hold only for what is listed here, and a change needs a new calculation. It covers "
        "sound alone: not structure, fire, heat or moisture."
    )
    parts = [blocks.text(said)]
    if findings.found.errors or any(group.judged.verdict != "pass" for group in findings.judged_groups):
        caution = _(
            "Built as listed, not every check passes. Settle what the summary names before tendering."
        )
        parts += blocks.notes(_("Not ready for tender"), [caution], warning=True)
    yield blocks.kept_with_next(*parts)
    for part in (_buildups, _junctions, _openings, _stated):
        yield from part(findings)
