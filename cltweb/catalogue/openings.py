"""The windows, doors and vents that a team can pick."""

from acoustics.building.facade import Opening
from cltweb.accounts.models import Team
from cltweb.catalogue.models import OpeningEntry
from cltweb.catalogue.records import ASSUMED_MARK


def available(team: Team | None) -> dict[str, Opening]:
    """By id, the public ones and the team's own, each in its usual size and named as a design shows it."""
    return {key: product.as_opening() for key, product in OpeningEntry.current(team).items()}


def is_assumed(opening: Opening) -> bool:
    """Whether its rating is no product's, and so only a requirement on the one that will be bought."""
    return opening.name.endswith(ASSUMED_MARK)
