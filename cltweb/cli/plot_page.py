"""``cltweb calc --plot``: a design's charts as one page that needs no network."""

from collections.abc import Iterator
from html import escape

import plotly.io
from plotly.offline import get_plotlyjs

from acoustics.design.alike import judge_all
from acoustics.design.evaluate import Results
from cltweb.figures import Result, charts_of
from cltweb.ui.charts import FONT, GRID, INK, MUTED, Chart

# A browser draws them all as the page opens.
MAX_CHARTS = 200

_STYLE = f"""
body {{ font: 15px/1.45 {FONT}; color: {INK}; max-width: 72rem; margin: auto; padding: 1rem;
  overflow-wrap: anywhere }}
section {{ border-top: 1px solid {GRID}; padding-bottom: 1rem }}
h2 {{ font-size: 1.1rem; margin-bottom: 0 }}
p, details, figcaption {{ color: {MUTED}; margin: .3rem 0 }}
figure {{ margin: .5rem 0; min-width: 0 }}
.charts {{ display: grid; gap: 0 1.5rem;
  grid-template-columns: repeat(auto-fill, minmax(min(26rem, 100%), 1fr)) }}
"""


def _subjects(results: Results) -> Iterator[tuple[str, str, Result]]:
    """Each with its heading and the markup under that."""
    design = results.design
    for like in sorted(judge_all(design), key=lambda like: (like.kind.order, like.judged.severity)):
        first, *others = (like.kind.title(design, key) for key in like.keys)
        about = f"<p>{escape(like.judged.headline)}</p>"
        if others:
            names = escape("; ".join(others))
            about += f"<details><summary>{len(others)} more like it</summary>{names}</details>"
        yield f"{like.kind.noun} {first}: {like.judged.verdict}", about, like.judged
    for key, buildup in results.buildups.items():
        yield f"Build-up {design.title('buildups', key)}", "", buildup


def _drawn(chart: Chart, number: int) -> str:
    plot = plotly.io.to_html(
        chart.figure | {"layout": chart.figure["layout"] | {"height": 320}},
        config={"displayModeBar": False},
        include_plotlyjs=False,
        full_html=False,
        validate=False,
        div_id=f"chart-{number}",
    )
    return f"<figure><figcaption>{escape(chart.title)}</figcaption>{plot}</figure>"


def page(results: Results) -> tuple[str, str]:
    """The page, and a sentence on what it leaves out, if anything."""
    subjects, count, left_out = list(_subjects(results)), 0, ""
    sections: list[str] = []
    for heading, about, result in subjects:
        charts = charts_of(result).values()
        if count + len(charts) > MAX_CHARTS:
            left_out = (
                f"A page holds at most {MAX_CHARTS} charts, so the last {len(subjects) - len(sections)} of "
                f"{len(subjects)} different pairs, façades and build-ups are left out."
            )
            break
        drawn = "".join(_drawn(chart, number) for number, chart in enumerate(charts, count))
        sections.append(
            f'<section><h2>{escape(heading)}</h2>{about}<div class="charts">{drawn}</div></section>'
        )
        count += len(charts)
    name = escape(results.design.name or "Design")
    return (
        '<!doctype html><html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{name}</title><style>{_STYLE}</style><script>{get_plotlyjs()}</script></head><body>"
        f"<h1>{name}</h1><p>Shading is ± one standard deviation. <code>cltweb calc</code> prints the ratings "
        f"and warnings. <strong>{left_out}</strong></p>{''.join(sections)}</body></html>"
    ), left_out
