"""How far pairs fall short of their limits, each in a state of its own."""

import functools
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, cast

import numpy as np

from acoustics.bands import BANDS, RATED, Array, decibels, energy
from acoustics.building import floating, trust
from acoustics.building.doors import is_door, opening_insulation, opening_transmission, vents_among
from acoustics.building.geometry import _layouts
from acoustics.building.transmission import buildup_keys
from acoustics.design import pair_checks
from acoustics.design.alike import Alike
from acoustics.design.demands import as_read, judge_door, margin_of
from acoustics.design.judgement import SOUNDS, Judgement
from acoustics.ratings import Quantity, unrounded, weighted_unrounded
from acoustics.requirements import verdicts
from acoustics.requirements.descriptors import ratings_of
from acoustics.requirements.limits import Limit
from acoustics.requirements.reading import Reading
from acoustics.search.aims import is_modelled, roles
from acoustics.search.project.paths import Batch, Modelled, Paths
from acoustics.search.project.space import Space, Vectors

# What a part without a rating counts as: more than any rated one falls short.
UNRATED_DB = 100.0
# To guide the search: a chance that is too low by one counts as this many decibels.
_DB_PER_CHANCE = 10.0
_erf = np.vectorize(math.erf, otypes=[float])


class _View(NamedTuple):
    reverse: bool
    without_doors: bool
    uncovered: bool


class _Test(NamedTuple):
    """A limit on one view of a pair. Those in `column` 0 decide the verdict, and 1 is shown beside."""

    limit: Limit
    reading: Reading
    view: _View
    margin_dB: float
    column: int


class _Fitted(NamedTuple):
    """A pair's openings: what they leave of the wall and let through, with and without the doors."""

    left: tuple[float, float]
    through: Array
    short: tuple[float, float]
    chance: float


def _chance(surplus: Array, sigma: Array) -> Array:
    return (1 + _erf((surplus + 0.5) / (np.maximum(sigma, 0.1) * math.sqrt(2)))) / 2


def _rated(batch: Batch, descriptor: str, reading: Reading, sigmas: bool) -> Array:
    """Signed so that more is better: the rating, its fraction of a decibel, and its standard deviation."""
    ratings, own = ratings_of(descriptor), batch.separating
    sound, spectra = ratings[0].sound, dict(batch.spectra)
    if not all(rating.on_site for rating in ratings):
        spectra |= {"R": -decibels(batch.left * energy(-own.R) + batch._doors), "Ln": own.Ln}
    spectra = {rating.quantity: spectra[rating.quantity] for rating in ratings}
    known = np.all([np.isfinite(one[:, RATED].sum(axis=1)) for one in spectra.values()], axis=0)
    spectra = {name: np.where(known[:, None], one, 0) for name, one in spectra.items()}
    limit = Limit(descriptor=descriptor, limit_dB=50)
    exact = verdicts.surpluses(limit, spectra, reading) + ratings[0].sign * limit.limit_dB
    smooth = [
        rating.sign * unrounded(np.nan_to_num(spectra[rating.quantity]), sound, rating.term) + 0.5
        if rating.term and not rating.is_class
        else rating.sign * weighted_unrounded(spectra[rating.quantity], sound)
        for rating in ratings
    ]
    sigma = np.zeros(len(exact))
    if sigmas:
        laboratory = own.sigma_R_dB if sound == "airborne" else own.sigma_Ln_dB
        sigma = batch.sigmas[sound] if ratings[0].on_site else laboratory
        sure = Quantity(sound, sigma, {}, "predicted", 0)
        sigma = np.hypot(sigma.round(1), max(verdicts._sigma(sure, rating) for rating in ratings))
    fraction = np.clip(np.max(smooth, axis=0) - exact, 0, 0.99)
    return np.array([np.where(known, exact, np.nan), fraction, sigma])


class Pairs:
    """Like pairs with the same dials are one item. `keys` has its pairs, and `axes` what it rests on."""

    def __init__(self, space: Space, groups: Sequence[Alike]) -> None:
        self.space, self.least = space, space.design.least_chance or 0
        self.keys: list[list[str]] = []
        self.axes: list[list[int]] = []
        self._judged: list[Judgement] = []
        self._openings: list[Mapping[int, int]] = []
        modelled: list[Modelled] = []
        for group in groups:
            judged = cast(Judgement, group.judged)
            items: dict[object, list[str]] = {}
            for key in group.keys if judged._tests(*roles(space.design)) else ():
                one, openings = self._modelled(key, judged), space.dials.of_openings("pairs", key)
                same = one.junctions, one.may_turn, one.flanks_may_turn, tuple(openings.items())
                if same not in items:
                    self.keys.append(items.setdefault(same, []))
                    buildups = sorted(space.axis_of[used] for used in buildup_keys(one.pair))
                    self.axes.append([*buildups, *dict.fromkeys([*one.junctions, *openings.values()])])
                    self._judged.append(judged)
                    self._openings.append(openings)
                    modelled.append(one)
                items[same].append(key)
        # A typed pair's larger room may run on at either end. The other ends are items that nobody sees.
        self._other_ends: dict[int, list[int]] = defaultdict(list)
        for item, one in enumerate(modelled[:]):
            for sizes in _layouts(one.pair, space.design.rooms) if one.key in space.design.pairs else ():
                if sizes != one.sizes:
                    self._other_ends[item].append(len(modelled))
                    self._judged.append(self._judged[item])
                    self._openings.append(self._openings[item])
                    modelled.append(replace(one, sizes=sizes))
        self.paths = Paths(space, modelled, sigmas=self.least > 0)
        self._may_turn = np.array([one.may_turn for one in modelled], dtype=bool)
        self._fitted = functools.cache(self._fit)
        self._gather_tests()

    def _modelled(self, key: str, judged: Judgement) -> Modelled:
        design, sizes = self.space.design, judged.result.layout
        pair = design.whole.pairs[key]
        if key in design.pairs:
            axes = self.space.dials.of_flanks(key, pair, sizes)
            junctions = tuple(axes[index] for index in range(len(pair.flanks)))
            return Modelled(key, pair, sizes, junctions, False, ((False, False),) * len(junctions))
        joints, rooms = (
            design.found.joints[key],
            [design.found.located[k] for k in (pair.source, pair.receiver)],
        )
        said = any(one.faces for room in rooms for one in room.overrides)
        outer = design.floorplan and design.floorplan.elements.get("external_wall")

        def may_turn(buildup: str, at_the_facade: bool) -> bool:
            return design.buildups[buildup].use == "wall" and not (at_the_facade and buildup == outer)

        flanks = tuple(
            (may_turn(one.buildup, outside), may_turn(one.receiver_buildup or one.buildup, outside))
            for one, joint in zip(pair.flanks, joints, strict=True)
            for outside in [joint.kind.endswith("external")]
        )
        junctions = tuple(self.space.dials.of_joint(key, index, joint) for index, joint in enumerate(joints))
        turns = not said and may_turn(pair.separating, any(room.outdoors for room in rooms))
        return Modelled(key, pair, sizes, junctions, turns, flanks)

    def _columns(self, judged: Judgement) -> Iterator[tuple[int, pair_checks.Demand, Reading, bool]]:
        """Each demand with its column, and whether the model can compute it."""
        beside = judged._tests("beside") if "beside" in roles(judged.design) else []
        for column, tests in enumerate((judged.tests, beside)):
            yield from ((column, *test, is_modelled(judged, test)) for test in tests)

    def _gather_tests(self) -> None:
        design = self.space.design
        soft = {key for key, one in design.buildups.items() if floating.has_soft_covering(one)}
        # By test, how much stricter it is for each item; NaN where it does not apply.
        self._tests: dict[_Test, Array] = {}
        # The chance of a level that is stated; NaN for a pair that gets no chance, whatever is changed.
        self._stated_chance = np.ones(len(self._judged))
        for item, judged in enumerate(self._judged):
            pair, sizes = judged.result.pair, judged.result.layout
            if any(trust.obstacles(replace(pair, openings=()), sizes, design.buildups)):
                self._stated_chance[item] = np.nan
            for column, demand, reading, modelled in self._columns(judged):
                limit = as_read(demand.limit, reading, sizes.area)
                if not modelled and not column:
                    (check,) = pair_checks.checks(judged.result, [demand], reading, design.margin_dB)
                    self._stated_chance[item] = np.minimum(self._stated_chance[item], check.chance or 1)
                if not modelled or limit.part == "door":
                    continue
                bare = limit.sound == "impact" and not reading.soft_coverings_count
                margin = margin_of(limit, reading, design.margin_dB)
                for uncovered in {False, bare and not soft.isdisjoint(buildup_keys(pair))}:
                    view = _View(demand.reverse, limit.part == "wall", uncovered)
                    test = _Test(limit, reading, view, margin, column)
                    if (stricter := self._tests.get(test)) is None:
                        stricter = self._tests[test] = np.full(len(self._judged), np.nan)
                    stricter[item] = reading.stricter_dB(
                        (sizes.source if demand.reverse else sizes.receiver).volume
                    )

    def tighten(self, item: int, by_dB: float) -> None:
        for stricter in self._tests.values():
            stricter[item] += by_dB

    def _fit(self, item: int, values: tuple[int, ...]) -> _Fitted:
        judged, design = self._judged[item], self.space.design
        openings = list(judged.result.pair.openings)
        for (index, axis), value in zip(self._openings[item].items(), values, strict=True):
            openings[index] = self.space.dials[axis].values[value]
        rated = {one: opening_insulation(one) for one in openings}
        short, chance = [UNRATED_DB * any(one is None for one in rated.values()), 0.0], 1.0
        doors = [quantity for one, quantity in rated.items() if quantity and is_door(one)]
        for column, demand, reading, _ in self._columns(judged):
            for door in doors if demand.limit.part == "door" else ():
                margin = margin_of(demand.limit, reading, design.margin_dB)
                check = judge_door(demand.limit, door, margin)
                if check.surplus_dB is not None:
                    short[column] += max(margin - check.surplus_dB, 0)
                    chance = chance if column else min(chance, check.chance or 0)
        area = judged.result.area_m2
        left, through = zip(
            *(opening_transmission(one, area) for one in (openings, vents_among(openings))), strict=True
        )
        return _Fitted((left[0], left[1]), np.array(through), (short[0], short[1]), chance)

    def short(self, items: Vectors, vectors: Vectors) -> Array:
        """For each item in the state beside it, two columns: zero where it passes, and else about in dB."""
        versions = vectors[np.arange(len(items)), self.paths.separating[items]]
        lopsided = self.paths.versions(False).update().weaker_face[versions] >= 0
        twice = np.flatnonzero(self._may_turn[items] & lopsided & (versions >= self.space.fixed))
        cases = [(row, item, 0) for row, item in enumerate(items.tolist())]
        cases += [
            (row, other, 0)
            for row, item, _ in cases
            for other in self._other_ends.get(item, ())
            if (vectors[row] != self.space.start).any()
        ]
        rows, own, turned = np.array([*cases, *((row, items[row], 1) for row in twice)]).T
        found = np.zeros((len(items), 2))
        np.maximum.at(found, rows, self._short(own, vectors[rows], turned))
        return found

    def _short(self, items: Vectors, vectors: Vectors, turned: Vectors) -> Array:
        count = len(items)
        left, through, short = np.ones((count, 2)), np.zeros((count, 2, len(BANDS))), np.zeros((count, 2))
        # By sound: the least chance, and the same as a smooth guide that is a little lower.
        chances = np.ones((len(SOUNDS), 2, count))
        chances[1] = self._stated_chance[items]
        for row, item in enumerate(items.tolist()):
            if self._judged[item].result.pair.openings:
                values = tuple(vectors[row, list(self._openings[item].values())].tolist())
                left[row], through[row], short[row], chances[0, :, row] = self._fitted(item, values)
        fields = functools.cache(functools.partial(self.paths.fields, items, vectors, turned))

        @functools.cache
        def batch(view: _View) -> Batch:
            if view.reverse:
                return cast(Batch, batch(view._replace(reverse=False))._reverse)
            own, which = fields(view.uncovered), int(view.without_doors)
            return Batch(own, left[:, which, None], through[:, which])

        @functools.cache
        def rated(view: _View, descriptor: str, reading: Reading) -> Array:
            return _rated(batch(view), descriptor, reading, self.least > 0)

        for (limit, reading, view, margin, column), stricter in self._tests.items():
            if not len(rows := np.flatnonzero(np.isfinite(stricter[items]))):
                continue
            value, fraction, sigma = rated(view, limit.descriptor, reading)[:, rows]
            surplus = value - ratings_of(limit.descriptor)[0].sign * limit.limit_dB - stricter[items[rows]]
            short[rows, column] += np.where(surplus < margin, np.ceil(margin - surplus) - fraction, 0)
            if self.least:
                both = _chance(np.array([surplus, surplus + fraction - 1]), sigma)
                if column:
                    short[rows, column] += self._unlikely(both * np.sign(self._stated_chance[items[rows]]))
                else:
                    own = chances[SOUNDS.index(limit.sound)]
                    own[:, rows] = np.minimum(own[:, rows], both)
        short[:, 0] += self._unlikely(chances.prod(axis=0))
        return np.where(short > 0, short + 1, 0)

    def _unlikely(self, chances: Array) -> Array:
        exact, smooth = chances
        return np.where(exact.round(2) < self.least, _DB_PER_CHANCE * (self.least - smooth), 0)
