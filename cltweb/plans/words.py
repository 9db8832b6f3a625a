"""The text that the editor's scripts put together. Braces are filled in there."""

from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from acoustics.language import say
from acoustics.plan.records import ROLES
from acoustics.uses import NOUNS
from cltweb.ui.languages import label_of


def for_scripts() -> dict[str, Any]:
    return {
        "uses": {use: label_of(noun) for use, noun in NOUNS.items()},
        "roles": {role: say(title) for role, title in ROLES.items()},
        "storeyNames": [
            _("Ground floor"),
            _("First floor"),
            _("Second floor"),
            _("Third floor"),
            _("Fourth floor"),
            _("Fifth floor"),
        ],
        "storeyNumber": _("Floor {number}"),
        "kinds": {"window": _("Window"), "door": _("Door"), "vent": _("Vent")},
        "compass": [
            _("North"),
            _("North-east"),
            _("East"),
            _("South-east"),
            _("South"),
            _("South-west"),
            _("West"),
            _("North-west"),
        ],
        "failing": _("{name} · {count} fail"),
        "alike": _("One edit changes {count} storeys"),
        "repeats": _("repeats {name}"),
        "more": _("and {count} more"),
        "others": _("{count} that pass or have no limit"),
        "rooms": _("{count} rooms"),
        "several": _("Several"),
        "wall": _("Wall"),
        "wallOf": _("wall {thickness}"),
        "firstFlat": _("Flat A"),
        "overrides": _("Exceptions to the build-ups or junctions: {count}."),
        "notChosen": _("Not chosen yet"),
        "standsIn": _("As “{title}”"),
        "ownRating": _("Own rating"),
        "rateOthers": _("Give this rating to the {count} without one"),
        # Saving
        "saved": _("Saved"),
        "saving": _("Saving…"),
        "notSaved": _("Not saved"),
        "unreachable": _("The server cannot be reached."),
        "refused": _("The server could not do that ({status})."),
        "kept": _("Your changes are still here."),
        # Faults in the input
        "notANumber": _("Enter a number."),
        "notPositive": _("Enter a number above 0."),
        "badCount": _("Enter a whole number from 1 to {limit}."),
        "badCorners": _("Write three or more corners as x and y, like 0 0; 4 0; 4 3."),
        "badDistance": _("Enter the distance between the two points, in metres."),
        "noRoomLeft": _("That would leave nothing of this room, or of the one behind the wall."),
        "slanted": _("This room is slanted. Change its corners instead."),
        "tooLarge": _("The file is larger than {limit} MB."),
        "unplaced": _("Rooms without x and y stand in a row and touch nothing. Drag them into place."),
        "unread": _("These columns were left out: {columns}."),
        # For the history, which stores English
        "drewRoom": gettext_noop("Drew a room"),
        "pasted": gettext_noop("Pasted rooms"),
        "copied": gettext_noop("Copied rooms"),
        "movedRooms": gettext_noop("Moved rooms"),
        "mirrored": gettext_noop("Mirrored rooms"),
        "turned": gettext_noop("Turned rooms"),
        "confirmed": gettext_noop("Confirmed rooms"),
        "deleted": gettext_noop("Deleted rooms"),
        "movedWall": gettext_noop("Moved a wall"),
        "addedCorner": gettext_noop("Added a corner"),
        "movedCorner": gettext_noop("Moved a corner"),
        "removedCorner": gettext_noop("Removed a corner"),
        "addedOpening": gettext_noop("Added a door or window"),
        "movedOpening": gettext_noop("Moved a door or window"),
        "removedOpening": gettext_noop("Removed a door or window"),
        "ratedOpenings": gettext_noop("Rated doors or windows"),
        "addedStorey": gettext_noop("Added a storey"),
        "repeated": gettext_noop("Repeated a storey"),
        "detached": gettext_noop("Detached a storey"),
        "deletedStorey": gettext_noop("Deleted a storey"),
        "addedUnderlay": gettext_noop("Added an underlay"),
        "scaledUnderlay": gettext_noop("Scaled an underlay"),
        "movedUnderlay": gettext_noop("Moved an underlay"),
        "removedUnderlay": gettext_noop("Removed an underlay"),
        "undid": gettext_noop("Undid a step in the plan"),
        "redid": gettext_noop("Redid a step in the plan"),
    }
