"""What each layer of a model may be, by its name, its thickness and the layers beside it."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from acoustics.elements.buildup import Use
from acoustics.ifc.reading import GAP, Ply
from acoustics.ifc.uses import pattern, plain
from acoustics.language import mark, say
from acoustics.materials import KINDS, MATERIALS, Kind

UNKNOWN, NOTHING = "", "nothing"


class LayerOption(NamedTuple):
    """What a layer can be taken as. `fields` are those of a `Layer`, but for its thickness."""

    noun: str
    fields: dict[str, Any]

    @property
    def label(self) -> str:
        noun = say(self.noun)
        if density := self.fields.get("density_kg_m3"):
            return say("{blocks}, assumed {density:g} kg/m³", blocks=noun, density=density)
        return say("{frame} with mineral wool", frame=noun) if "fill" in self.fields else noun

    @property
    def kind(self) -> Kind:
        return KINDS[self.fields["material"]]


def _blocks(noun: str, density: float, modulus: float) -> LayerOption:
    fields = {"material": "masonry", "density_kg_m3": density, "youngs_modulus_GPa": modulus}
    return LayerOption(noun, fields)


_FRAMES = {
    "studs": mark("Timber studs"),
    "steel-studs": mark("Steel studs"),
    "joists": mark("Joists or rafters"),
    "battens": mark("Battens"),
    "hangers": mark("Ceiling hangers"),
    "resilient-hangers": mark("Resilient hangers"),
    "resilient-channels": mark("Resilient channels"),
}
OPTIONS: dict[str, LayerOption] = (
    {key: LayerOption(material.name, {"material": key}) for key, material in MATERIALS.items()}
    | {
        "light-masonry": _blocks(mark("Light or hollow blocks"), 800, 3),
        "aerated": _blocks(mark("Aerated concrete"), 500, 2),
    }
    | {"cavity": LayerOption(mark("Air, with nothing across it"), {"material": "cavity"})}
    | {
        "ventilated": LayerOption(
            mark("Battens, ventilated"), {"material": "cavity", "connection": "battens", "ventilated": True}
        )
    }
    | {
        key + suffix: LayerOption(noun, {"material": "cavity", "connection": key} | fill)
        for key, noun in _FRAMES.items()
        for suffix, fill in (("", {}), ("-filled", {"fill": "mineral-wool"}))
    }
)

# The first that fits holds. Those that are no option are settled by thickness and place.
_WORDS = {
    "clt": "<clt>|<bsp>|brettsperr|cross.?lam|x.?lam|<klh>|<leno>|kreuzlagen|<bbs>|lamelle.croise"
    "|kruislaag|massivholz",
    "steel": r"(metal|steel|stahl)\w*\W*(stud|stander|furring|profil|frame)|<[cu][wd]>|ossature metal"
    "|metalstud",
    "frame": "stud|stander|joist|rafter|sparren|balken|konstruktionsholz|<kvh>|lumber|timber frame"
    "|holzrahmen|ossature|solive|chevron|stijl|<hsb>|balk",
    "battens": "batten|lattung|<latten|sparschal|furring|liteau|tasseau|regelwerk|rachel|tengel"
    "|installationsebene",
    "resilient-channels": "federschiene|resilient (bar|channel)|veerregel",
    "air": "<air>|<luft|hinterluft|cavity|hohlraum|spouw|<lucht|<void>|<vide>|<leer>|plenum",
    "membrane": "membran|foil|folie|vapou?r|damp.?(proof|rem)|dampf|bitum|epdm|abdicht|rieselschutz"
    "|trennlage|etanch|dachbahn|retarder|roofing|<felt>|pare.(vapeur|pluie)|dakbedekking|vlies",
    "chippings-cement-bound": "(zement|mineralisch) ?geb|cement.bound",
    "chippings-elastic-bound": "(elastisch|latex) ?geb",
    "chippings-loose": "schuttung|splitt|chippings|ballast|granulat",
    "gravel": "gravel|<kies|gravier|<grind>",
    "dry-screed": "trockenestrich|estrichelement|dry screed|chape seche",
    "anhydrite-screed": "anhydri|calciumsulfat|fliessestrich",
    "mastic-asphalt": "asphalt",
    "lightweight-screed": r"gyp\W*cre|leichtestrich|schaumbeton|schuimbeton",
    "screed": "screed|estrich|chape|dekvloer|unterlagsboden|massetto",
    "impact": "trittschall|impact|<tsd|acoustic mat|resilient|sous.couche|contactgeluid|underlay",
    "wood-wool-board": "holzwolle|wood.?wool|heraklith|houtwol",
    "wood-fibre": "holz(weich)?faser|wood.?fib|fibre de bois|houtvezel",
    "cellulose": "[cz]ellulose",
    "eps-board": "<[ex]ps>|polystyr|styro|<p[ui]r>|hartschaum|polyureth|polyiso",
    "insulation": r"insul|damm|isol|wool|wolle|laine|<\w*wol>|<batt>|fib(er|re).?glass",
    "gypsum-fibre-board": "^(?!gkf).*gipsfaser|gypsum.?fib|fermacell|gipsvezel|fibres?.gypse",
    "fire-gypsum-board": "<gkf|feuerschutz|fire.?(board|line|rated)|type x",
    "gypsum": "gyp|gips|plasterboard|drywall|<gkb?>|<gwb>|placo|platre|<ba ?1[358]|гипс",
    "cement-board": r"faserzement|fib(re|er).?cement|cement.?board|zement\w*platte|vezelcement",
    "roof-tiles": "dachziegel|ziegeldach|dachdeckung|dachstein|roof.?til|<slate|tuile|dakpan",
    "tiles": "<tile|fliese|cerami|kerami|steinzeug|carrelage|tegel|naturstein",
    "parquet": r"parquet|parket|wood\W*floor|hardwood|<dielen",
    "laminate": "<laminate?>|laminaat|stratifie",
    "carpet": "carpet|teppich|moquette|tapijt",
    "vinyl": "vinyl|linoleum|<pvc>",
    "aerated": "porenbeton|gasbeton|ytong|aerated|<aac>|cellulaire|cellenbeton",
    "light-masonry": "leichtbeton|lightweight|low.density|<hlz>|hochloch|poroton|hollow|creu[sx]",
    "masonry": "masonry|brick|block>|<cmu>|mauerwerk|ziegel|kalksand|<ks>|brique|maconnerie|parpaing"
    "|baksteen|metselwerk|kalkzand|klinker",
    "concrete": "concrete|beton|<stb>|hormigon|calcestruzzo|бетон",
    "render": "render|plaster|putz|stucco|enduit|crepi|<stuc|pleister|mortar|mortel|grout",
    "osb": "<osb",
    "chipboard": "chipboard|particle|spanplatte|agglomere|spaanplaat",
    "mdf": "<mdf>|<dhf>",
    "plywood": "plywood|sperrholz|contreplaque|multiplex|kerto|<lvl>|sheathing",
    "glulam": "glulam|brettschicht|<bsh>|lamelle.colle|gelamineerd",
    "dowelled-timber": "brettstapel|dubelholz|<[dn]lt>",
    "sheet-metal": "blech|metal|steel|<stahl>|<zin[ck]>|alumin|acier|staal",
    "timber": "timber|wood|holz|<bois|hout|fichte|larche|spruce|<pine>|<oak>|eiche|schalung|cladding"
    "|siding|bardage",
}
_PATTERNS = {key: pattern(words) for key, words in _WORDS.items()}
_INSULATION = ("insulation", "wood-fibre")
_TIMBER = ("timber", "plywood", "glulam", "clt")
_SCREEDS = ("screed", "dry-screed", "anhydrite-screed", "mastic-asphalt", "lightweight-screed")
_SOLID = ("clt", "concrete", "masonry", "light-masonry", "aerated", "dowelled-timber")
_BOARDS = ("gypsum", "fire-gypsum-board", "gypsum-fibre-board", "osb", "chipboard", "mdf", "cement-board")
# Assumed: timber from this thickness on is a structural panel, and a board is no thicker than the second.
_PANEL_MM, _BOARD_MM = 57, 50


def _word(ply: Ply) -> str:
    name = plain(ply.name)
    return (
        "gap"
        if ply.name == GAP
        else next((key for key, words in _PATTERNS.items() if words.search(name)), "")
    )


class _PlyContext(NamedTuple):
    """A layer among the others. `before` and `after` are their words, nearest first, without foils."""

    ply: Ply
    use: Use
    before: list[str]
    after: list[str]

    @property
    def beside(self) -> list[str]:
        """The words of the one or two layers next to it."""
        return self.before[:1] + self.after[:1]

    @property
    def flat(self) -> bool:
        return self.use in ("floor", "roof")

    @property
    def floats(self) -> bool:
        """Whether it lies between a screed or flooring and what carries that."""
        on_top = {*_SCREEDS, "parquet", "laminate", "tiles", "carpet", "vinyl"}
        return self.flat and not on_top.isdisjoint(self.before) and {*_SOLID, "frame"}.isdisjoint(self.before)

    @property
    def hangs(self) -> bool:
        """Whether only a ceiling lies under it."""
        return (
            self.flat
            and bool(self.after)
            and set(self.after) <= {*_BOARDS, "steel", "battens", "render", "insulation"}
        )

    @property
    def frame(self) -> str:
        return "joists" if self.flat else "studs"


def _insulation(context: _PlyContext, *, wood: bool) -> str:
    beside = context.beside
    is_rigid = re.search("hart|rigid|platte|board|panneau|plaat", plain(context.ply.name))
    if not is_rigid and not {"frame", "steel", "battens"}.isdisjoint(beside):
        return "wood-fibre-batt" if wood else "mineral-wool"
    if len(beside) == 2 and set(beside) <= {*_BOARDS, "plywood", "timber"}:
        return f"{context.frame}-filled"  # something must hold the boards
    if len(beside) == 2 and not is_rigid and context.use == "wall":
        return "mineral-wool" if set(beside) <= {*_SOLID, "air", "gap"} else "battens-filled"
    return "wood-fibre-board" if wood else "mineral-wool-board"


def _air(context: _PlyContext) -> str:
    """The option for an air space.

    Whatever stands on an air space must be held, and a rigid fixing is the cautious guess.
    """
    if context.flat:
        return "hangers" if context.hangs else "battens"
    if not context.before or not context.after:
        return "cavity"
    heavy = {*_SOLID, "frame", "steel"}
    return "battens" if heavy.isdisjoint(context.before) or heavy.isdisjoint(context.after) else "cavity"


def _timber(word: str, context: _PlyContext) -> str:
    mm = context.ply.thickness_mm
    if mm < _PANEL_MM:
        return "plywood" if word == "plywood" else "timber-boarding"
    if (
        word == "timber"
        and "insulation" in context.beside
        and pattern(r"<c ?\d\d").search(plain(context.ply.name))
    ):
        return context.frame  # graded timber beside insulation
    return "glulam" if word == "glulam" else "clt"


def _floating_insulation(context: _PlyContext, *, wood: bool) -> str:
    mm = context.ply.thickness_mm
    if mm <= 6:
        return "foam-underlay"
    if mm <= _BOARD_MM and context.before[0] in _SCREEDS:
        return "wood-fibre-impact-board"  # the stiffest of the impact boards
    return "wood-fibre-board" if wood else "mineral-wool-board"


def _framing(word: str, context: _PlyContext) -> str:
    """The members that a layer of timber framing, steel or battens stands for, with any fill."""
    if word == "battens":
        members = "battens"
    elif word == "steel" and context.hangs:
        members = "hangers"
    elif word == "steel" and not context.flat:
        members = "steel-studs"
    else:
        members = context.frame
    return f"{members}-filled" if _PATTERNS["insulation"].search(plain(context.ply.name)) else members


def _impact_layer(ply: Ply) -> str:
    name = plain(ply.name)
    if ply.thickness_mm <= 6:
        return "foam-underlay"
    if _PATTERNS["wood-fibre"].search(name):
        return "wood-fibre-impact-board"
    return "eps-impact-board" if _PATTERNS["eps-board"].search(name) else "mineral-wool-impact-board"


def _solid(word: str, context: _PlyContext) -> str:
    """The option for any other word: the word itself, unless its thickness or position says otherwise."""
    mm = context.ply.thickness_mm
    if word == "screed":
        return "dry-screed" if mm <= 30 and context.after[:1] != ["concrete"] else "cement-screed"
    if word == "gypsum":
        return "gypsum-board" if mm <= _BOARD_MM else "light-masonry"
    if word in ("concrete", "masonry") and mm <= 25:
        return "render"
    if word == "render" and not {"frame", "steel"}.isdisjoint(context.beside):
        return "gypsum-board"
    if word == "tiles" and context.use == "roof":
        return "roof-tiles"
    return UNKNOWN if word == "sheet-metal" and mm > 5 else word


def _option_of(word: str, context: _PlyContext) -> str:
    """The key in `OPTIONS` for a layer whose name has this key of `_WORDS`."""
    if word in ("frame", "steel", "battens"):
        return _framing(word, context)
    if word in ("air", "gap"):
        return _air(context)
    if word in _INSULATION and context.floats:
        return _floating_insulation(context, wood=word == "wood-fibre")
    if word in _INSULATION:
        return _insulation(context, wood=word == "wood-fibre")
    if word in _TIMBER and (word != "clt" or context.ply.thickness_mm < 10):
        return _timber(word, context)
    if word == "impact":
        return _impact_layer(context.ply)
    return _solid(word, context)


def _with_plies_of_clt(words: list[str], plies: Sequence[Ply]) -> list[str]:
    """Three or more thin layers of timber in a row are the plies of one panel."""
    marks = "".join(
        "t" if word in _TIMBER and 15 <= ply.thickness_mm <= 60 else "-"
        for word, ply in zip(words, plies, strict=True)
    )
    inside = {index for run in re.finditer("t{3,}", marks) for index in range(*run.span())}
    return ["clt" if index in inside else word for index, word in enumerate(words)]


def propose(plies: Sequence[Ply], use: Use) -> list[str]:
    """For each layer one of `OPTIONS`, or `UNKNOWN`.

    >>> propose([Ply("Gipskarton", 12.5), Ply("Dämmung", 75), Ply("Gipskarton", 12.5)], "wall")
    ['gypsum-board', 'studs-filled', 'gypsum-board']
    """
    words = _with_plies_of_clt([_word(ply) for ply in plies], plies)
    # To its neighbours, a thick panel of any timber is solid.
    seen = [
        "clt" if word in _TIMBER and ply.thickness_mm >= _PANEL_MM else word
        for word, ply in zip(words, plies, strict=True)
    ]
    found = []
    for index, (word, ply) in enumerate(zip(words, plies, strict=True)):
        before, after = (
            [other for other in side if other != "membrane"]
            for side in (seen[:index][::-1], seen[index + 1 :])
        )
        found.append(_option_of(word, _PlyContext(ply, use, before, after)))
        if found[-1] in _FRAMES and word in _TIMBER:
            seen[index] = "frame"
    return found
