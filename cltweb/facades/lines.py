"""Façades in the text of ``cltweb calc``."""

from collections.abc import Iterator

from acoustics.design.evaluate import Results


def facade_lines(results: Results) -> Iterator[str]:
    design = results.design
    for key, facade in results.facades.items():
        yield f"\nFaçade {design.title('facades', key)}: {facade.verdict}"
        yield from (f"  {line}" for line in (facade.headline, *facade.advice))
        yield from (f"  Warning: {warning}" for warning in facade.result.warnings)
