"""Which rules hold for a design, and what a reader must know about them."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from acoustics.design.design import Design
from acoustics.design.judged import Role
from acoustics.language import mark, say
from acoustics.requirements import sets
from acoustics.requirements.descriptors import READ_AS
from acoustics.requirements.limits import Building, RequirementSet


def national_set(design: Design) -> RequirementSet | None:
    """The country's newest known rule that covers this type of building."""
    return _rule_of(design.country or "", design.building)


@cache
def _rule_of(country: str, building: Building) -> RequirementSet | None:
    current = sets.CURRENT.get(country)
    return current if current and current.covers(building) else sets.TABLE_2013.get(country)


def _deciding_sets(design: Design) -> list[RequirementSet]:
    """A chosen set replaces the country's rule only if it is that country's, and has all its tests."""
    chosen, national = design.requirement_set, national_set(design)
    if chosen is None or not chosen.covers(design.building):
        return [national] if national else []
    if national is None:
        return [chosen]
    # Results list sets by id, and an edited or older copy of a built-in set keeps its id.
    if chosen.id == national.id and chosen != national:
        chosen = replace(chosen, id=f"{chosen.id}-chosen")
    whole = chosen.covers(design.building) >= national.covers(design.building)
    return [chosen] if chosen.country == design.country and whole else [chosen, national]


def leading_set(design: Design) -> RequirementSet | None:
    """The project's choice, or else its country's newest known rule, if that covers this type of building."""
    return next(iter(_deciding_sets(design)), None)


def rules(design: Design) -> list[tuple[Role, RequirementSet]]:
    """The leading sets and own targets decide a verdict. The rules that they replace are shown beside."""
    found: list[tuple[Role, RequirementSet]] = [("leading", rule) for rule in _deciding_sets(design)]
    if design.targets:
        own = RequirementSet(
            id="targets", name=mark("Own targets"), date=mark("this project"), limits=design.targets
        )
        found.append(("targets", own))
    for replaced in (national_set(design), sets.TABLE_2013.get(design.country or "")):
        if replaced and all(replaced.id != rule.id for _, rule in found):
            found.append(("beside", replaced))
    return found


def facade_sets(design: Design) -> list[RequirementSet]:
    """The sets whose limits for façades decide: the chosen one and the country's own."""
    national = sets.CURRENT.get(design.country or "")
    return list(dict.fromkeys(filter(None, (design.requirement_set, national))))


def _other_buildings(design: Design) -> Iterator[str]:
    """The caveats of sets that do not cover this type of building."""
    current = sets.CURRENT.get(design.country or "")
    for rule in dict.fromkeys(filter(None, (design.requirement_set, current))):
        if rule.covers(design.building):
            continue
        if rule == current:
            said = mark(
                "{rule} ({date}) is newer, but its limits for this type of building are not included."
            )
        else:
            said = mark(
                "{rule} ({date}) is chosen, but its limits for this type of building are not included."
            )
        yield say(said, rule=say(rule.name), date=say(rule.date))


def _newer_rules(country: str, deciding: list[RequirementSet]) -> Iterator[str]:
    if country in sets.NOT_INCLUDED:
        yield say(
            "A newer rule exists ({rule}) but is not included. Check it before relying on this verdict.",
            rule=say(sets.NOT_INCLUDED[country]),
        )
    elif sets.TABLE_2013.get(country) in deciding and country not in {*sets.CURRENT, *sets.UNCHANGED}:
        yield say("Whether this country has changed its rule since 2013 has not been checked.")


def _reworded_descriptors(deciding: list[RequirementSet]) -> Iterator[str]:
    for printed in dict.fromkeys(limit.descriptor for rule in deciding for limit in rule.limits):
        if printed in READ_AS:
            yield say("The table’s “{printed}” is read as {read}.", printed=printed, read=READ_AS[printed])


def caveats(design: Design) -> list[str]:
    """What a reader must know about the rule before relying on a verdict."""
    deciding = _deciding_sets(design)
    if not deciding:
        return [say("No country is chosen, so no legal requirement applies.")]
    return [
        *(rule.doubt for rule in deciding if rule.unconfirmed),
        *(say(rule.note) for rule in deciding if rule.note),
        *_other_buildings(design),
        *_newer_rules(design.country or "", deciding),
        *_reworded_descriptors(deciding),
    ]
