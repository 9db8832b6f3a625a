import re
from importlib.resources import files

import pytest

from acoustics import Buildup, InputError, evaluate, load_design, parse, to_json
from acoustics.design.rules import caveats
from acoustics.design.tested import tested_buildups as built_in_tests
from acoustics.elements.assess import assess
from acoustics.files.json_data import read_json
from acoustics.language import say, speaking
from acoustics.requirements.sets import NEWER
from acoustics.search.options import for_all, for_pair
from tests.designs import FAILING

ENGLISH = re.compile(
    r"\b(the|is|are|of|and|or|with|to|not|from|for|by|on|it|than|wall|floor|ceiling|room|sound|door)\b", re.I
)
POINT = re.compile(r"\d\.\d+\s?(dB|mm|m\b|m²|m³|kg|MN|Hz|%)")


def example(name):
    return load_design(str(files("acoustics") / f"data/{name}.json"))


def faults(sentences, design=None):
    """Those with an English word or a decimal point, the names that a user gave apart."""
    sentences = set(filter(None, sentences))
    assert len(sentences) > 3
    records = [*design.buildups.values(), *design.rooms.values(), *design.pairs.values()] if design else []
    records += [part for one in records for field in ("flanks", "layers") for part in getattr(one, field, ())]
    records += [part for one in design.facades.values() for part in (one, *one.openings)] if design else []
    names = sorted(filter(None, (one.name for one in records)), key=len, reverse=True)
    own = re.compile("|".join([r"„.*?“", *map(re.escape, names)]))
    return sorted(one for one in sentences if ENGLISH.search(own.sub("", one)) or POINT.search(one))


def of_buildup(result):
    yield from (*result.warnings, *result.doubts, *result.notes, *result.assumed)
    yield from (mark.label for mark in result.marks)
    yield from (layer.label for layer in result.buildup.layers if not layer.name)
    for check in result.published:
        yield from (check.title, check.summary, *check.warnings)


def of_results(results):
    yield from caveats(results.design)
    yield from (note.text for note in results.design.found.notes)
    for buildup in results.buildups.values():
        yield from of_buildup(buildup)
    for pair in results.pairs.values():
        yield from (pair.headline, pair.weakest, pair.basis, pair.door_advice, *pair.warnings)
        yield from (path.route for path in pair.result.paths)
        yield from (advice.text for advice in pair.result.advice)
        yield from (check.requirement for _, check in pair.binding)
    for facade in results.facades.values():
        yield from (facade.headline, *facade.advice, *facade.readings, *facade.result.warnings)


def without_words(data):
    if isinstance(data, dict):
        return {key: value if key == "verdict" else without_words(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return list(map(without_words, data))
    return "" if isinstance(data, str) else data


@pytest.mark.parametrize(("name", "country"), [("example", "AT"), ("example", "CH"), ("block", "DE")])
def test_the_examples_are_judged_in_german(name, country):
    design = example(name).changed(country=country, margin_dB=2.5)
    with speaking("de"):
        assert faults(of_results(evaluate(design)), design) == []


def test_the_check_finds_english_and_decimal_points():
    assert faults(["Misses the limit", "um 2.5 dB", "um 2,5 dB", "„The wall“ fehlt"]) == [
        "Misses the limit",
        "um 2.5 dB",
    ]


def test_the_tested_buildups_are_explained_in_german():
    with speaking("de"):
        said = [text for buildup in built_in_tests().values() for text in of_buildup(assess(buildup))]
    names = {layer.name for buildup in built_in_tests().values() for layer in buildup.layers if layer.name}
    assert [one for one in faults(said) if not any(name in one for name in names)] == []


def test_the_rules_are_told_in_german():
    with speaking("de"):
        said = []
        for rule in NEWER.values():
            said += [say(rule.name), say(rule.note), *(rule.reading.sentences if rule.reading else ())]
            said += [one.text for one in (*rule.limits, *rule.facade_limits)]
            said += [one.where for one in (*rule.limits, *rule.exemptions)]
    assert faults(said) == []


def test_the_language_changes_no_key_number_or_verdict():
    design = example("block")
    english = to_json(evaluate(design))
    with speaking("de"):
        german = to_json(evaluate(design))
    assert german != english
    assert without_words(german) == without_words(english)


def test_kept_words_do_not_leak_between_languages():
    results, english = evaluate(example("example")), list(of_results(evaluate(example("example"))))
    with speaking("de"):
        german = list(of_results(results))
    assert list(of_results(results)) == english != german


@pytest.mark.parametrize(
    "search", [lambda design: for_pair(design, "pair", budget=8000), for_all], ids=["pair", "all"]
)
def test_a_search_finds_the_same_options_in_german(search):
    design = FAILING["bare wall"]
    english = search(design).options
    with speaking("de"):
        german = search(design).options
    assert [option.design for option in german] == [option.design for option in english]
    assert faults((text for option in german for text in (*option.labels, *option.changes)), design) == []


def test_input_errors_are_german_and_keep_their_place():
    with speaking("de"):
        with pytest.raises(InputError, match=r"^layers\[0\].thickness_mm: muss für osb zwischen 0,1 und 300"):
            parse(Buildup, {"use": "wall", "layers": [{"material": "osb", "thickness_mm": 400}]})
        with pytest.raises(InputError, match=r"^use: muss .* oder '[\w-]+' sein, nicht 'Wand'"):
            parse(Buildup, {"use": "Wand"})
        with pytest.raises(InputError, match=r"Zeile 1, Spalte \d+: kein gültiges JSON: die Datei endet"):
            read_json(b'{"a": 1')
