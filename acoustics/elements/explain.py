"""What shapes a build-up's curves: marks for the chart, and notes in plain words."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from acoustics.bands import BANDS
from acoustics.elements.buildup import Buildup
from acoustics.elements.chain import Chain
from acoustics.elements.constants import FITTED
from acoustics.elements.gap import resonance_frequency
from acoustics.elements.layer import Layer
from acoustics.elements.parts import part_of, sort_of
from acoustics.elements.predict import predict_layers
from acoustics.elements.stack import plan_of
from acoustics.language import capitalised, mark, say
from acoustics.materials import KINDS
from acoustics.ratings import Sound, rate


@dataclass(frozen=True)
class Mark:
    """A place on the frequency axis. A resonance has `low_Hz` equal to `high_Hz`."""

    label: str
    low_Hz: float
    high_Hz: float
    kind: Literal["resonance", "coincidence"]


def chain_of(buildup: Buildup) -> Chain:
    plan = plan_of(tuple(map(sort_of, buildup.layers)), buildup.horizontal)
    return Chain(plan, list(map(part_of, buildup.layers)), FITTED, buildup.use)


def _noun(chain: Chain, gap: int, buildup: Buildup) -> str:
    """What an architect calls the leaf that this gap separates from the structure."""
    plan = chain.plan
    if plan.first < gap <= plan.last:
        return mark("cavity")
    if gap > plan.last:
        return mark("ceiling") if buildup.horizontal else mark("lining")
    kinds = {KINDS[name] for name in plan.materials(plan.leaves[gap - 1])}
    if buildup.use == "floor":
        if kinds == {"covering"}:
            return mark("covering")
        return mark("ballast") if kinds == {"ballast"} else mark("floating floor")
    if "render" in plan.materials(plan.leaves[gap - 1]):
        return mark("render")
    return {"roof": mark("roofing"), "external-wall": mark("cladding")}.get(buildup.use, "lining")


def _resonances(chain: Chain) -> dict[int, int]:
    """By gap, for the gaps that are closed to the air."""
    return {
        number: round(
            resonance_frequency(gap.stiffness, chain.leaves[number - 1].mass, chain.leaves[number].mass)
        )
        for number, gap in chain.gaps.items()
        if number not in chain.plan.vented
    }


def marks_of(buildup: Buildup) -> tuple[Mark, ...]:
    if not buildup.layers:
        return ()
    chain = chain_of(buildup)
    leaf = chain.leaves[chain.plan.first]
    marks = [
        Mark(say("Coincidence"), round(leaf.lower_critical_Hz), round(leaf.upper_critical_Hz), "coincidence")
    ]
    for gap, at in _resonances(chain).items():
        marks.append(Mark(f"{capitalised(say(_noun(chain, gap, buildup)))} {at} Hz", at, at, "resonance"))
    return tuple(mark for mark in marks if mark.high_Hz >= 0.9 * BANDS[0] and mark.low_Hz <= BANDS[-1])


def _effect(buildup: Buildup, without: tuple[Layer, ...]) -> str:
    """What the layers that `without` lacks do to the main rating, and to the one that counts the bass."""
    sound: Sound = "impact" if buildup.use == "floor" else "airborne"
    symbol, term, low = (
        ("Ln,w", "CI50_2500", "CI,50-2500") if sound == "impact" else ("Rw", "Ctr50_5000", "Ctr,50-5000")
    )
    elements = [predict_layers(layers, buildup.use) for layers in (without, buildup.layers)]
    rated = rate(np.array([e.Ln if sound == "impact" else e.R for e in elements]), sound)
    sign = -1 if sound == "impact" else 1
    main, bass = (
        sign * int(np.diff(values)[0]) for values in (rated["weighted"], rated["weighted"] + rated[term])
    )

    def told(gain: int, name: str) -> str:
        if gain > 0:
            return say("helps {rating} by {gain} dB", rating=name, gain=gain)
        if gain < 0:
            return say("worsens {rating} by {loss} dB", rating=name, loss=-gain)
        return say("leaves {rating} as it is", rating=name)

    said = mark(": it {main} but {bass}") if main * bass < 0 else mark(": it {main} and {bass}")
    return say(said, main=told(main, symbol), bass=told(bass, f"{symbol} + {low}"))


def notes_of(buildup: Buildup) -> tuple[str, ...]:
    if not buildup.layers:
        return ()
    chain, layers, notes = chain_of(buildup), buildup.layers, []
    plan = chain.plan
    for gap, at in _resonances(chain).items():
        effect = say("; insulation dips there and rises steeply above")
        if gap == plan.first:
            effect = _effect(buildup, layers[plan.leaves[gap][0] :])
        elif gap == plan.last + 1:
            effect = _effect(buildup, layers[: plan.gaps[gap][0]])
        notes.append(
            say(
                "The {leaf} resonates at {at} Hz{effect}.",
                leaf=say(_noun(chain, gap, buildup)),
                at=at,
                effect=effect,
            )
        )
    if plan.vented:
        notes.append(
            say(
                "Sound passes round a layer with open joints or a ventilated cavity, so that layer adds "
                "little."
            )
        )
    leaf = chain.leaves[plan.first]
    low, high = round(leaf.lower_critical_Hz), round(leaf.upper_critical_Hz)
    where = (
        say("from {low} to {high} Hz", low=low, high=high)
        if high > 1.1 * low
        else say("around {low} Hz", low=low)
    )
    if low <= BANDS[-1]:
        notes.append(
            say(
                "The structure bends in step with the sound {where} (coincidence), and insulates less "
                "there than its mass suggests.",
                where=where,
            )
        )
    return tuple(notes)
