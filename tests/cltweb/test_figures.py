import json
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from acoustics import Buildup, assess, evaluate, load_design
from acoustics.bands import BANDS
from acoustics.design.alike import by_signature
from acoustics.design.file import to_document
from acoustics.design.kinds import all_kinds
from acoustics.elements.buildup import Measured
from cltweb.cli import main, plot_page
from cltweb.figures import figure

ROOT = Path(__file__).parents[2]
EXAMPLE, BLOCK = (str(ROOT / f"acoustics/data/{name}.json") for name in ("example", "block"))


def body(path):
    return path.read_text("utf-8").rpartition("</head><body>")[2]


def test_figures_leave_djangos_settings_alone():
    code = (
        "import acoustics, django.conf, cltweb.figures as figures\n"
        f"results = acoustics.evaluate(acoustics.load_design({EXAMPLE!r}))\n"
        "every = [*results.buildups.values(), *results.pairs.values(), *results.facades.values()]\n"
        "assert all(figures.figure(one).data for one in every) and not django.conf.settings.configured"
    )
    prelude = "import os; os.environ.pop('DJANGO_SETTINGS_MODULE', None)\n"
    done = subprocess.run([sys.executable, "-c", prelude + code], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_a_figure_draws_the_levels_that_were_measured():
    levels = {str(band): 20.0 + number for number, band in enumerate(BANDS)}
    wall = assess(Buildup(use="wall", measured=Measured(R=levels)))
    drawn = next(trace for trace in figure(wall).data if trace.mode == "lines")
    assert dict(zip(map(str, drawn.x), drawn.y, strict=True)) == levels
    with pytest.raises(ValueError, match="no chart 'impact'; it has 'airborne'"):
        figure(wall, "impact")
    with pytest.raises(TypeError, match="not Buildup"):
        figure(wall.buildup)


def test_a_pair_and_a_facade_have_their_pages_charts():
    results = evaluate(load_design(EXAMPLE))
    assert "Through the floor" in [trace.name for trace in figure(results.pairs["vertical"], "impact").data]
    assert "As designed" in [trace.name for trace in figure(results.facades["north"], "area").data]


def test_the_page_draws_like_pairs_once_and_loads_nothing(tmp_path):
    out, block = tmp_path / "out.html", load_design(BLOCK)
    assert main(["calc", BLOCK, "--plot", str(out)]) == 0
    assert (
        body(out).count("<h2>Pair ")
        == len(by_signature(block, all_kinds()["pairs"]))
        < len(block.whole.pairs)
    )
    assert "more like it" in body(out)
    assert not re.search(r"src=|href=", body(out))


def test_names_stay_text_on_the_page(tmp_path):
    name, design = "</script><img src=x>", load_design(EXAMPLE)
    pair = design.pairs["vertical"]
    pair = replace(pair, name=name, flanks=tuple(replace(flank, name=name) for flank in pair.flanks))
    document = to_document(design.with_record("pairs", "vertical", pair).changed(name=name))
    source, out = tmp_path / "design.json", tmp_path / "out.html"
    source.write_text(json.dumps(document), "utf-8")
    assert main(["calc", str(source), "--plot", str(out)]) == 0
    assert "<img src=x" not in out.read_text("utf-8")
    assert "Pair &lt;/script&gt;&lt;img src=x&gt;" in body(out)


def test_the_page_says_what_it_leaves_out(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(plot_page, "MAX_CHARTS", 3)
    out = tmp_path / "out.html"
    assert main(["calc", EXAMPLE, "--json", "--plot", str(out)]) == 0
    printed = capsys.readouterr()
    assert body(out).count("<figure>") == 2
    assert "at most 3 charts" in printed.err
    assert printed.err.strip() in body(out)
    assert json.loads(printed.out)["pairs"]


def test_the_page_never_replaces_the_design(tmp_path, capsys):
    source = tmp_path / "design.json"
    source.write_bytes(Path(EXAMPLE).read_bytes())
    assert main(["calc", str(source), "--plot", str(source)]) == 2
    assert "is the design file itself" in capsys.readouterr().err
    assert source.read_bytes() == Path(EXAMPLE).read_bytes()
