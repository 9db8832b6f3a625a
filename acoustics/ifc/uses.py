"""A room's use from its name, in English, German, French, Dutch and a few words of other languages."""

import re
import unicodedata
from typing import Literal

from acoustics.uses import RoomUse

Guess = RoomUse | Literal["no-room"]

# The first that fits holds. See `pattern` for < and >.
_WORDS: tuple[tuple[Guess, str], ...] = (
    (
        "shared-terrace",
        "(shared|communal|common) (roof )?terrace|gemeinschafts(dach)?terrasse|terrasse commune",
    ),
    ("balcony", "balcon|balkon|loggia|terra[sc]|terraza|terrazz|veranda|<patio>|<deck>|freisitz"),
    (
        "corridor",
        "laubengang|(common|communal|shared|public) (corridor|hall|lobby)|hausflur|hausgang"
        r"|allgemein\w* ?(flur|gang)|<galerij>|coursive|commun\w* (couloir|circulation)|(couloir"
        "|circulation|hall)s? commun|gemeenschappelijke (gang|hal)",
    ),
    (
        "common-room",
        "common room|community|gemeinschaft|salle commune|gemeenschap|partyraum|waschkuche|<gym>|fitness",
    ),
    ("stair", "stair|trepp|stiege|<trh>|<th>|<stgh>|escalier|<trap>|trappen|trapp|escalera|<scala>"),
    (
        "plant",
        "<plant>|technik|techni(cal|que|ek|sche)|heiz|boiler|mechanical|electrical|elektro|hausanschluss"
        "|<har>|chaufferie|stookruimte|<lift>|lift ?s(c?ha[cf]h?t)|elevator|aufzug|ascenseur|<mull|refuse"
        "|poubelle",
    ),
    ("garage", "garage|parking|parkeer|carport|car park|stellplatz|<tg>"),
    (
        "living",
        "living|lounge|sitting|wohn(?!ung|einheit)|<stube>|sejour|<salon>|woon|huiskamer|soggiorno"
        "|<estar>|<stue>",
    ),
    ("kitchen", "kitchen|kuche|kueche|koch|cuisine|keuken|cocina|cucina|<kok>"),
    (
        "bathroom",
        "bath|<bad>|bade?(zimmer|kamer|raum)|bad>|<wc>|toilet|dusch|<du>|shower|en.?suite|restroom"
        "|lavatory|sanitar|powder|salle d(e bains?|.eau)|<sd[be]>|douche|<bano>|bagno|nassz",
    ),
    ("hall", "ankleide|closet|dressing|wardrobe|garderobe"),
    (
        "bedroom",
        "bed ?room|<bed>|schlaf|<kind|eltern|<gast>|gaste|guest|nursery|chambre|<ch>|slaap|dormitorio"
        "|letto|sovrum",
    ),
    ("living", "dining|family|<essen>|ess(zimmer|platz|bereich)|manger|eetkamer|comedor"),
    (
        "business",
        "<shop>|retail|<laden>|geschaft|gewerbe|restaurant|<cafe>|praxis|commerc|boutique|winkel>|verkauf",
    ),
    (
        "hall",
        "<hall?>|hallway|corridor|korridor|lobby|foyer|entr(y|ance|ee)|landing|vestibul|flur|diele|<gang>"
        "|eingang|windfang|vorraum|vorzimmer|<vr>|couloir|degagement|<dgt>|palier|circulation|overloop"
        "|portaal|pasillo|ingresso|stor(e|age)|utility|laundry|pantry|abstell|<ar>|<hwr>|hauswirtschaft"
        "|speis>|speisekammer|reduit|keller|lager|cellar|cellier|<cave>|rangement|placard|buanderie"
        "|berging|kelder|kast>|wasruimte",
    ),
    (
        "other",
        "study|studio|garden room|winter.?gar|office|buro|buero|arbeit|bureau|kantoor"
        "|zimmer|kamer|galerie|gallery|attic|zolder|dachboden|dachraum",
    ),
    (
        "no-room",
        "<(roof|(flach)?dach(flache)?|toit(ure)?|dak|garden|garten|jardin|tuin)[^a-z]*$"
        "|<shaft>|schacht|<riser>|<duct>|<gaine>|<gfa>|<bgf>|<bvo>|gross (floor )?area",
    ),
)


def pattern(words: str) -> re.Pattern[str]:
    """With < for the start of a word and > for its end. Digits and signs part words."""
    return re.compile(words.replace("<", "(?<![a-z])").replace(">", "(?![a-z])"))


_PATTERNS = [(use, pattern(words)) for use, words in _WORDS]
# An open plan is protected as its most sensitive part is.
_MOST_SENSITIVE_FIRST: tuple[RoomUse, ...] = ("bedroom", "living", "kitchen", "other", "stair")


def plain(name: str) -> str:
    """In small letters, without accents."""
    letters = unicodedata.normalize("NFKD", name.casefold().replace("_", " "))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def use_of(*names: str) -> Guess | None:
    """By the first of the names that tells.

    >>> use_of("Küche"), use_of("Chambre 2"), use_of("Trappenhuis"), use_of("2.04")
    ('kitchen', 'bedroom', 'stair', None)
    """
    return next((use for name in names for use, words in _PATTERNS if words.search(plain(name))), None)


def of_open_plan(uses: list[RoomUse]) -> RoomUse:
    return next((use for use in _MOST_SENSITIVE_FIRST if use in uses), uses[0])
