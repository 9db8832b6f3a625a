"""The buttons of the pair page, and what follows from an edit."""

import dataclasses
from typing import Any

from django.core.exceptions import BadRequest
from django.utils.translation import gettext as _

from acoustics.building.defaults import default_flanks
from acoustics.building.geometry import suits
from acoustics.building.rooms import Flank, Pair
from acoustics.design.design import Design
from acoustics.files import read_json
from acoustics.schema import InputError, parse
from cltweb.catalogue.models import JunctionEntry
from cltweb.pairs.forms import MEASURED
from cltweb.projects import changes, fields
from cltweb.projects.fields import Action, Data


def _flank(data: Data, argument: str) -> tuple[Data, str]:
    """The flank whose path opens an argument such as ``flanks.2:X:none``, and the rest of it."""
    path, _colon, rest = argument.partition(":")
    if not isinstance(flank := fields.at(data, path), dict) or "buildup" not in flank:
        raise BadRequest("no such flank")
    return flank, rest


def _junction(data: Data, argument: str) -> None:
    flank, rest = _flank(data, argument)
    flank["junction"], _colon, flank["through"] = rest.partition(":")


def _spectrum(data: Data, argument: str) -> None:
    flank, rest = _flank(data, argument)
    path, _colon, levels = rest.partition(":")
    if path not in MEASURED:
        raise BadRequest("no such value")
    fields.assign(flank, path, read_json(levels.encode()))


def _from_catalogue(data: Data, argument: str) -> None:
    """The flank keeps its own copy, so a later edit of the catalogue never changes a saved design."""
    flank, key = _flank(data, argument)
    if (junction := JunctionEntry.current().get(key)) is None:
        raise InputError(_("this junction is no longer in the catalogue"))
    flank["K_dB"] = changes.as_data(junction.K_dB)


@dataclasses.dataclass(frozen=True)
class PairEditor:
    design: Design

    def actions(self) -> dict[str, Action]:
        return {
            "add": self._add,
            "usual": self._usual,
            "junction": _junction,
            "spectrum": _spectrum,
            "catalogue": _from_catalogue,
        }

    def _defaults(self, pair: Pair) -> tuple[Flank, ...]:
        return default_flanks(pair.arrangement, pair.separating, self.design.buildups)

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

    def adjust(self, before: Pair, after: Pair) -> Pair:
        """A flank that is moved from a wall to the floor, or back, takes a build-up that can be there."""
        if len(before.flanks) != len(after.flanks):
            return after
        flanks = []
        for old, new in zip(before.flanks, after.flanks, strict=True):
            buildup = self.design.buildups.get(new.buildup)
            if old.position != new.position and buildup and not suits(buildup, new):
                usual = next((one for one in self._defaults(after) if one.position == new.position), new)
                moved: dict[str, Any] = {
                    "buildup": usual.buildup,
                    "along": usual.along,
                    "length_m": usual.length_m,
                }
                new = dataclasses.replace(new, **moved, receiver_buildup=None, flip=False, runs_on=None)
            flanks.append(new)
        return dataclasses.replace(after, flanks=tuple(flanks))
