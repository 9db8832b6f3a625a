"""Released names that have moved or that the project no longer uses, kept at their old import paths.

Nothing else needs to know of this module. `tests/data/releases` lists what each release offered.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from operator import attrgetter
from typing import Protocol

from numpy.typing import ArrayLike

from acoustics.bands import Array
from acoustics.building import offsets, path_batch, paths
from acoustics.building.junctions import Edge
from acoustics.building.rooms import Flank, Pair
from acoustics.building.transmission import Transmission
from acoustics.design import demands, json_values, judged, pair_json, rules
from acoustics.design.design import Design
from acoustics.design.limit_tests import LimitTest
from acoustics.elements import arithmetic
from acoustics.elements.element import Element, Face
from acoustics.ratings import rate
from acoustics.requirements import limit_values
from acoustics.requirements.descriptors import ratings_of
from acoustics.requirements.limit_values import SingleNumbers, descriptor_values, judge_limit
from acoustics.requirements.limits import Limit, RequirementSet
from acoustics.requirements.reading import Reading
from acoustics.requirements.verdicts import Check, Criteria, Verdict, judge_values
from acoustics.search import option, space
from acoustics.search.moves import Freedom

_PLAIN = Reading()


class SiteResult(Protocol):
    """A pair's quantities, under the names of `descriptors`, and whether all its flanks are counted."""

    @property
    def complete(self) -> bool: ...


def verdict_of(surplus_dB: float | None, margin_dB: float, *, trusted: bool = True) -> Verdict:
    """A result that is not `trusted` can fail but cannot pass."""
    surplus = math.nan if surplus_dB is None else surplus_dB
    return judge_values(surplus, 0, Criteria(margin_dB), trusted=trusted).single()[0]


def judge(
    limit: Limit, result: SiteResult, margin_dB: float, reading: Reading = _PLAIN, volume_m3: float = 0
) -> Check:
    """One result against one limit. `volume_m3` is the receiving room's."""
    values = descriptor_values(
        limit.descriptor, lambda name: SingleNumbers.of([getattr(result, name)]), reading
    )
    stricter = reading.stricter_dB(volume_m3)
    return judge_limit(limit, values, Criteria(margin_dB), stricter, trusted=result.complete).check(limit, 0)


def surpluses(
    limit: Limit, spectra: Mapping[str, Array], reading: Reading = _PLAIN, volume_m3: float = 0
) -> Array:
    """`Check.surplus_dB` for a batch of spectra by quantity; NaN where a term's bands are unknown."""

    def numbers(quantity: str) -> SingleNumbers:
        return SingleNumbers(rate(spectra[quantity], ratings_of(limit.descriptor)[0].sound).__getitem__)

    values = descriptor_values(limit.descriptor, numbers, reading)
    return judge_limit(limit, values, Criteria(), reading.stricter_dB(volume_m3)).verdicts.surplus_dB


def limits_for(rule: RequirementSet, design: Design, pair: Pair) -> list[Limit]:
    """A rule's limits for a pair, in either direction, with the stand-ins."""
    setting = demands.setting_of(
        design.building, pair, design.rooms[pair.source], design.rooms[pair.receiver]
    )
    return list(dict.fromkeys(demand.limit for demand in demands.demands_of(rule, setting)))


def room_face(element: Element, flank: Flank) -> Face:
    """The face of a flank's build-up that looks into the source room."""
    return (element.first, element.last)[paths.room_sides(flank)[0]]


def flank_paths(
    separating: Element, source: Face, receiver: Face, edge: Edge, screed_base: ArrayLike
) -> paths.FlankPaths:
    """Every path over one flank. `screed_base` is `screed_edge_base` of the separating build-up."""
    return paths.both_ways(separating, source, receiver, edge, screed_base)[0]


def site_spectra(airborne: Array, impact: Array, area: ArrayLike, volume: ArrayLike) -> dict[str, Array]:
    """R', Dn, DnT, L'n and L'nT from the summed energies of all paths."""
    return paths.airborne_spectra(airborne, area, volume) | paths.impact_spectra(impact, volume)


def of_pair(
    design: Design, pair: Pair, limits: Sequence[Limit], freedom: Freedom, saving: bool
) -> space.Space:
    """The space for some limits as they are written, from the source to the receiver."""
    tests = [LimitTest(demands.Demand(limit), _PLAIN) for limit in limits]
    return space.for_tests(design, pair, tests, freedom, saving)


def _of_the_batch(get: Callable[[path_batch.PathBatch], object]) -> property:
    return property(lambda transmission: get(transmission.paths))


# What a `Transmission` had itself, before its `paths` took it over.
_OF_A_TRANSMISSION = {
    "direct": _of_the_batch(attrgetter("direct_levels")),
    "flanks": _of_the_batch(attrgetter("flank_levels")),
    "K": _of_the_batch(attrgetter("flanks.detail.K")),
    "owner": _of_the_batch(attrgetter("owner")),
    "shares": _of_the_batch(attrgetter("shares")),
    "sigmas": _of_the_batch(lambda batch: {sound: batch.sigma_dB(sound) for sound in demands.SOUNDS}),
    "spectra": _of_the_batch(lambda batch: {name: batch.spectra(name) for name in path_batch.SITE_SOUNDS}),
    "starts": _of_the_batch(lambda batch: batch.starts.tolist()),
    "quantity": lambda self, name, index: self.paths.quantity(name, index),
}

# By module, the names that it no longer has of its own.
_OLD_PATHS: dict[str, dict[str, object]] = {
    "building.geometry": {"FLUSH_M": offsets.FLUSH_M},
    "building.paths": {"flank_paths": flank_paths, "room_face": room_face, "site_spectra": site_spectra},
    "building.transmission": {"SIGMA_SITE_DB": path_batch.SIGMA_SITE_DB, "SOUNDS": path_batch.SITE_SOUNDS},
    "design.judgement": {
        "Role": judged.Role,
        "SOUNDS": demands.SOUNDS,
        "Test": LimitTest,
        "caveats": rules.caveats,
        "facade_sets": rules.facade_sets,
        "leading_set": rules.leading_set,
        "limits_for": limits_for,
        "rules": rules.rules,
    },
    "design.results": {
        "Data": json_values.Data,
        "SITE_QUANTITIES": pair_json.SITE_QUANTITIES,
        "quantity_json": json_values.quantity_json,
    },
    "elements.parts": {"most": arithmetic.most},
    "requirements.verdicts": {
        "Reading": Reading,
        "SIGMA_CTR_DB": limit_values.SIGMA_CTR_DB,
        "SIGMA_FROM_50_HZ_DB": limit_values.SIGMA_FROM_50_HZ_DB,
        "SiteResult": SiteResult,
        "judge": judge,
        "surpluses": surpluses,
        "verdict_of": verdict_of,
    },
    "search.space": {"of_pair": of_pair},
    "search.variants": {"Part": option.ChangedPart},
}


def restore_old_paths() -> None:
    for module, names in _OLD_PATHS.items():
        for name, value in names.items():
            setattr(import_module(f"acoustics.{module}"), name, value)
    for name, value in _OF_A_TRANSMISSION.items():
        setattr(Transmission, name, value)
