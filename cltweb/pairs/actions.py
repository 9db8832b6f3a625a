"""The buttons of the pair page, and what follows from an edit."""

import dataclasses
import functools
from collections import Counter
from typing import Any

from django.core.exceptions import BadRequest
from django.utils.translation import gettext as _

from acoustics.building.geometry import suits
from acoustics.building.rooms import Flank, Pair
from acoustics.design.design import Design
from acoustics.files import read_json
from acoustics.schema import InputError, parse
from cltweb.accounts.models import Team
from cltweb.catalogue import openings
from cltweb.catalogue.models import JunctionEntry
from cltweb.pairs.forms import MEASURED, guessed_flanks, new_door, separating_choices
from cltweb.projects import changes, fields
from cltweb.projects.fields import Action, Data

_KEPT_WHEN_REARRANGED = (
    "name",
    "source",
    "receiver",
    "arrangement",
    "same_dwelling",
    "in_situ_correction",
    "conditions",
)


def _flank(data: Data, argument: str) -> tuple[Data, str]:
    """The flank whose path opens an argument such as ``flanks.2:X:none``, and the rest of it."""
    path, _colon, rest = argument.partition(":")
    if not isinstance(flank := fields.at(data, path), dict) or "buildup" not in flank:
        raise BadRequest("no such flank")
    return flank, rest


def _junction(data: Data, argument: str) -> None:
    flank, rest = _flank(data, argument)
    flank["junction"], _colon, flank["through"] = rest.partition(":")


def _confirm(data: Data, _argument: str) -> None:
    for flank in data["flanks"]:
        flank["guessed"] = False


def _vent(data: Data, _argument: str) -> str:
    data["openings"].append({"kind": "vent"})
    return f"openings.{len(data['openings']) - 1}.Dnew"


def _swap(data: Data, _argument: str) -> None:
    data["source"], data["receiver"] = data["receiver"], data["source"]


def _spectrum(data: Data, argument: str) -> None:
    flank, rest = _flank(data, argument)
    path, _colon, levels = rest.partition(":")
    if path not in MEASURED:
        raise BadRequest("no such value")
    fields.assign(flank, path, read_json(levels.encode()))


@dataclasses.dataclass(frozen=True)
class PairEditor:
    design: Design
    team: Team | None = None  # whose own junctions and doors may be picked too

    def actions(self) -> dict[str, Action]:
        return {
            "add": self._add,
            "usual": self._usual,
            "confirm": _confirm,
            "swap": _swap,
            "door": self._door,
            "vent": _vent,
            "junction": _junction,
            "spectrum": _spectrum,
            "catalogue": self._from_catalogue,
            "product": functools.partial(openings.pick, self.team),
        }

    def _from_catalogue(self, data: Data, argument: str) -> None:
        """The flank keeps its own copy, so a later edit of the catalogue never changes a saved design."""
        flank, key = _flank(data, argument)
        if (junction := JunctionEntry.current(self.team).get(key)) is None:
            raise InputError(_("this junction is no longer in the catalogue"))
        flank["K_dB"] = changes.as_data(junction.K_dB)

    def _defaults(self, pair: Pair) -> tuple[Flank, ...]:
        return guessed_flanks(self.design, pair.arrangement, pair.separating)

    def _usual(self, data: Data, _argument: str) -> None:
        data["flanks"] = [changes.as_data(flank) for flank in self._defaults(parse(Pair, data))]

    def _add(self, data: Data, _argument: str) -> str:
        """Add the first of the usual four that the pair lacks, or else one more wall."""
        pair = parse(Pair, data)
        usual, positions = self._defaults(pair), [flank.position for flank in pair.flanks]
        lacking = list(usual)
        for position in positions:
            if same := [flank for flank in lacking if flank.position == position]:
                lacking.remove(same[0])
        added = lacking[0] if lacking else dataclasses.replace(usual[-1], name="")
        data["flanks"].append(changes.as_data(added))
        return f"flanks.{len(positions)}.name"

    def _door(self, data: Data, _argument: str) -> str:
        data["openings"].append(changes.as_data(new_door(self.design, parse(Pair, data))))
        return f"openings.{len(data['openings']) - 1}.Rw"

    def _rearranged(self, pair: Pair) -> Pair:
        """Nothing that lay between the rooms fits their new arrangement, so it starts again from guesses."""
        choices = separating_choices(self.design, pair.arrangement)
        if not choices:
            raise InputError(
                _("the project has no build-up that could lie between such rooms; add one first")
            )
        kept = {name: getattr(pair, name) for name in _KEPT_WHEN_REARRANGED}
        pair = Pair(**kept, separating=pair.separating if pair.separating in dict(choices) else choices[0][0])
        return dataclasses.replace(pair, flanks=self._defaults(pair))

    def adjust(self, before: Pair, after: Pair) -> Pair:
        """A flank that is moved from a wall to the floor, or back, takes a build-up that can be there.

        A build-up that the user has chosen is no longer a guess.
        """
        if before.arrangement != after.arrangement:
            return self._rearranged(after)
        if len(before.flanks) != len(after.flanks) or Counter(before.flanks) == Counter(after.flanks):
            return after
        flanks = []
        for old, new in zip(before.flanks, after.flanks, strict=True):
            buildup = self.design.buildups.get(new.buildup)
            if old.position != new.position and buildup and not suits(buildup, new):
                usual = next(
                    (flank for flank in self._defaults(after) if flank.position == new.position), new
                )
                moved: dict[str, Any] = {
                    "buildup": usual.buildup,
                    "along": usual.along,
                    "length_m": usual.length_m,
                    "guessed": True,
                }
                new = dataclasses.replace(new, **moved, receiver_buildup=None, flip=False, runs_on=None)
            elif old.guessed and old == dataclasses.replace(new, buildup=old.buildup) and old != new:
                new = dataclasses.replace(new, guessed=False)
            flanks.append(new)
        return dataclasses.replace(after, flanks=tuple(flanks))
