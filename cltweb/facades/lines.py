"""Façades in the text of ``cltweb calc``."""

from collections.abc import Iterator

from acoustics.design.evaluate import Results
from cltweb.ui.numbers import figure


def facade_lines(results: Results) -> Iterator[str]:
    for key, facade in results.facades.items():
        yield f"\nFaçade {results.design.title('facades', key)}: {facade.verdict}"
        yield from (f"  {line}" for line in (facade.headline, *facade.advice))
        for check in facade.checks:
            value = "not known" if check.value is None else f"{figure(check.value, 1)} dB"
            yield f"  {check.source}, {check.requirement}: {value}, {check.verdict}"
        yield from (f"  Note: {note}" for note in facade.readings)
        yield from (f"  Warning: {warning}" for warning in facade.result.warnings)
