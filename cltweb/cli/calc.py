"""``cltweb calc``: evaluate a design file."""

import argparse
import functools
import sys
from collections import defaultdict
from collections.abc import Iterator, Set
from pathlib import Path

from acoustics.design.demands import SOUNDS
from acoustics.design.evaluate import Results, evaluate
from acoustics.design.file import load_valid_design
from acoustics.design.json_text import json_text
from acoustics.design.judged import Judged
from acoustics.design.judgement import Judgement
from acoustics.design.kinds import all_kinds
from acoustics.design.rules import caveats
from acoustics.plan.notes import TITLES
from acoustics.ratings import Quantity
from acoustics.requirements.verdicts import Verdict, worst
from acoustics.schema import InputError
from cltweb.ui import site_values
from cltweb.verdicts import phrases


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a design file")
    parser.add_argument("--json", action="store_true", help="print all results as JSON")
    parser.add_argument("--check", action="store_true", help="exit with 1 if a verdict is 'fail'")
    parser.add_argument("--plot", metavar="OUT.html", type=Path, help="write the charts as one offline page")


def _rating(symbol: str, quantity: Quantity | None) -> Iterator[str]:
    if quantity:
        label, value, terms, sure = site_values.large(symbol, quantity)
        yield _plain(f"  {label} {f'= {value} {terms}' if terms else value} dB, {sure}")


def _plain(text: str) -> str:
    """Without the typography of pages, which a terminal or a script may not take."""
    return text.replace("−", "-").replace("\u00a0", " ")


@functools.singledispatch
def _subject(judged: Judged) -> Iterator[str]:
    """The lines under a subject's heading."""
    yield from (f"  {line}" for line in (judged.headline, judged.weakest, *judged.advice) if line)
    for check in judged.rows:
        if check.standing == "deciding":
            value = "not known" if check.value.value is None else site_values.shown(check.value) + check.unit
            yield f"  {check.source}, {check.requirement}: {value}, {check.verdict}"
    yield from (f"  Note: {note}" for note in judged.readings)
    yield from (f"  Warning: {warning}" for warning in judged.warnings)


@_subject.register
def _pair(pair: Judgement) -> Iterator[str]:
    """With its ratings, and under all its rules."""
    yield f"  {pair.headline} {pair.weakest}".rstrip()
    yield from (f"  {line}" for line in (pair.basis, pair.door_advice) if line)
    for sound in SOUNDS:
        caption, ratings = phrases.ratings(pair, sound)
        yield from (f"{line}; {caption}" for rating in ratings.items() for line in _rating(*rating))
    yield from (_plain(f"  {line}") for line in [phrases.second_opinion(pair)] if line)
    for ruling in pair.rulings:
        for check in ruling.checks:
            value = "not known" if check.value is None else _plain(site_values.value_with_unit(check))
            verdict = "advisory" if check.limit.advisory else check.verdict
            yield f"  {ruling.rule.name} ({ruling.rule.date}), {check.requirement}: {value}, {verdict}"
    yield from (f"  Warning: {warning}" for warning in pair.warnings)


def _lines(results: Results) -> Iterator[str]:
    design = results.design
    yield (
        f"{design.name or 'Design'}: {design.country or 'no country'}, {design.building}, margin "
        f"{design.margin_dB:g} dB"
    )
    yield from (f"  Note: {caveat}" for caveat in caveats(design) if design.pairs)
    for key, buildup in results.buildups.items():
        yield f"\nBuild-up {design.title('buildups', key)}"
        yield from (*_rating("Rw", buildup.R), *_rating("Ln,w", buildup.Ln))
        yield from (f"  Warning: {warning}" for warning in buildup.warnings)
    for kind in all_kinds().values():
        for key, judged in results.each(kind):
            yield f"\n{kind.noun} {kind.title(design, key).removeprefix(f'{kind.noun}: ')}: {judged.verdict}"
            yield from _subject(judged)
    for heading, level in (("Check in the floor plan", "warning"), ("Not judged", "unjudged")):
        if notes := [note for note in design.found.notes if note.level == level]:
            yield f"\n{heading}"
            yield from (f"  {TITLES[note.kind]}: {note.text}" for note in notes)


def _verdicts(results: Results) -> Iterator[tuple[str, Set[str]]]:
    """Each subject's verdict, and those under the rules beside it, such as the 2013 table."""
    for kind in all_kinds().values():
        for key, judged in results.each(kind):
            beside: dict[str, list[Verdict]] = defaultdict(list)
            for check in judged.rows:
                if check.standing != "deciding":
                    beside[check.source].append(check.verdict)
            yield f"{kind.results_key}.{key}", {judged.verdict, *map(worst, beside.values())}


def _plot(results: Results, output: Path, source: str) -> None:
    from cltweb.cli import plot_page  # Plotly is slow to import

    if output.is_file() and output.samefile(source):
        raise InputError(f"{output}: is the design file itself; choose another name for the page")
    page, left_out = plot_page.page(results)
    output.write_text(page, "utf-8")
    if left_out:
        print(left_out, file=sys.stderr)


def run(arguments: argparse.Namespace) -> int:
    results = evaluate(load_valid_design(arguments.file))
    if arguments.plot:
        _plot(results, arguments.plot, arguments.file)
    sys.stdout.writelines(json_text(results) if arguments.json else (f"{line}\n" for line in _lines(results)))
    if not arguments.check:
        return 0
    if results.design.pairs and results.design.country is None:
        print("The design names no country, so no pair is checked against the law.", file=sys.stderr)
    verdicts = list(_verdicts(results))
    failed, unknown = ([place for place, own in verdicts if bad in own] for bad in ("fail", "unknown"))
    for label, places in (("Fails", failed), ("No verdict for", unknown)):
        if places:
            print(f"{label}: {', '.join(places)}", file=sys.stderr)
    return 1 if failed else 0
