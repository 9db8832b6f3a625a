"""The failing pairs of a design as topics of BCF 2.1, which modelling tools and viewers open."""

import io
import math
import re
import time
import uuid
import zipfile
from collections import defaultdict
from collections.abc import Iterable
from datetime import UTC, datetime
from xml.etree.ElementTree import Element, SubElement, tostring

import shapely

from acoustics.design.alike import by_signature
from acoustics.design.design import Design
from acoustics.design.evaluate import evaluate
from acoustics.design.judgement import Judgement
from acoustics.design.kinds.pairs import KIND as PAIRS
from acoustics.ifc.reading import Reading
from acoustics.language import say
from acoustics.plan.located import Located
from acoustics.schema import InputError
from acoustics.search.options import for_pair

_CANDIDATES = 3_000
_IFC_GUID = re.compile(r"[0-9A-Za-z_$]{22}")
_NAMESPACE = uuid.UUID("5d0c1b0e-7f6b-4c53-9a53-0c6f3f1f6b21")


def _add(parent: Element, tag: str, text: str | None = None, **attributes: str) -> Element:
    element = SubElement(parent, tag, attributes)
    element.text = text
    return element


def _components(parent: Element, guids: Iterable[str]) -> None:
    for guid in guids:
        _add(parent, "Component", IfcGuid=guid)


def _viewpoint(guid: str, rooms: list[Located], selected: list[str]) -> Element:
    """The spaces and what parts them, alone and seen from above at a slant."""
    root = Element("VisualizationInfo", Guid=guid)
    if selected:
        components = _add(root, "Components")
        _add(components, "ViewSetupHints", SpacesVisible="true")
        _components(_add(components, "Selection"), selected)
        _components(_add(_add(components, "Visibility", DefaultVisibility="false"), "Exceptions"), selected)
    left, bottom, right, top = shapely.total_bounds([room.outline.polygon for room in rooms]).tolist()
    middle = (left + right) / 2, (bottom + top) / 2, sum(room.level + room.top for room in rooms) / 4
    away, ahead, up = 2 * max(right - left, top - bottom, 4), (2 / 3, 2 / 3, -1 / 3), (0.2357, 0.2357, 0.9428)
    eye = [at - away * step for at, step in zip(middle, ahead, strict=True)]
    camera = _add(root, "PerspectiveCamera")
    for tag, point in (("CameraViewPoint", eye), ("CameraDirection", ahead), ("CameraUpVector", up)):
        element = _add(camera, tag)
        for axis, value in zip("XYZ", point, strict=True):
            _add(element, axis, f"{value:.4f}")
    _add(camera, "FieldOfView", "60")
    return root


def _remedy(design: Design, key: str, deadline: float) -> str:
    if time.monotonic() >= deadline:
        return say("Improve that path first. “Make it pass” on this pair’s page in cltweb lists changes.")
    try:
        outcome = for_pair(design.whole, key, budget=_CANDIDATES)
    except InputError as error:
        return say(
            "Improve that path first. There is no search for this pair: {cause}.",
            cause=error.problems[0].message,
        )
    if option := next(iter(outcome.options), outcome.nearest):
        changes = "; ".join(change.rstrip(".") for change in option.changes)
        if outcome.options:
            return say("What would fix it: {changes}.", changes=changes)
        return say("No change that was tried passes. This comes nearest: {changes}.", changes=changes)
    return say("Improve that path first.")


def _description(design: Design, key: str, judged: Judgement, remedy: str) -> str:
    separating = design.title("buildups", design.whole.pairs[key].separating)
    lines = [
        say("Verdict: fail. {headline}", headline=judged.headline),
        say("Separating element: {name}.", name=separating),
        judged.weakest,
    ]
    return "\n".join(filter(None, [*lines, judged.door_advice, remedy, *judged.result.obstacles]))


def failing(design: Design) -> list[list[str]]:
    """The plan's pairs that fail, in groups with the same results, the worst first."""
    groups = list(by_signature(design, PAIRS, design.found.pairs).values())
    judged = evaluate(design).some_pairs(keys[0] for keys in groups)
    failed = [keys for keys in groups if judged[keys[0]].verdict == "fail"]
    return sorted(failed, key=lambda keys: judged[keys[0]].surplus_dB or 0)


def archive(
    design: Design, reading: Reading, file_name: str, author: str, seconds: float = math.inf
) -> bytes:
    """A BCF file with a topic for each pair that fails.

    A topic has the same Guid at each export, so that a viewer updates it.

    No search for a remedy starts after `seconds`. The worst pairs come first.
    """
    between: dict[frozenset[str | None], list[str]] = defaultdict(list)
    for surface in reading.places:
        between[frozenset((surface.room, surface.towards))] += surface.elements
    now, deadline = datetime.now(UTC).isoformat(timespec="seconds"), time.monotonic() + seconds
    files = {"bcf.version": Element("Version", VersionId="2.1")}
    _add(files["bcf.version"], "DetailedVersion", "2.1")
    results = evaluate(design)
    for keys in failing(design):
        remedy = _remedy(design, keys[0], deadline)
        for key in keys:
            pair = design.found.pairs[key]
            rooms = [design.found.located[room] for room in (pair.source, pair.receiver)]
            guids = [guid for room in rooms for guid in room.record.ifc_spaces]
            guids += between[frozenset((pair.source, pair.receiver))]
            topic_id, view_id = (
                str(uuid.uuid5(_NAMESPACE, f"{reading.project_guid}/{key}/{n}")) for n in (0, 1)
            )
            markup = files[f"{topic_id}/markup.bcf"] = Element("Markup")
            model = _add(_add(markup, "Header"), "File", isExternal="true")
            if _IFC_GUID.fullmatch(reading.project_guid):
                model.set("IfcProject", reading.project_guid)
            _add(model, "Filename", "".join(filter(str.isprintable, file_name)))
            topic = _add(markup, "Topic", Guid=topic_id, TopicType="Issue", TopicStatus="Open")
            _add(topic, "Title", say("Sound insulation fails: {pair}", pair=design.title("pairs", key)))
            _add(topic, "Labels", say("Acoustics"))
            _add(topic, "CreationDate", now)
            _add(topic, "CreationAuthor", author)
            _add(topic, "Description", _description(design, key, results.pair(key), remedy))
            _add(_add(markup, "Viewpoints", Guid=view_id), "Viewpoint", "viewpoint.bcfv")
            selected = [guid for guid in dict.fromkeys(guids) if _IFC_GUID.fullmatch(guid)]
            files[f"{topic_id}/viewpoint.bcfv"] = _viewpoint(view_id, rooms, selected)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, root in files.items():
            packed.writestr(name, tostring(root, "utf-8", xml_declaration=True))
    return content.getvalue()
