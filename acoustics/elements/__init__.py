"""Walls, floors and roofs on their own: from a stack of layers to R(f) and Ln(f).

layer, buildup              the records; `fixed_members` weighs studs and joists
parts, traits               a layer as the model sees it: numbers, and what a file cannot state
arithmetic                  quick sums, steps and limits, for floats and for the columns of a batch
stack                       the plan: which layers form leaves and gaps, and which carry the load
leaf                        one leaf, with `contact`, `bending` and `damping`
gap, bridge                 what couples two leaves: air and mats; studs, hangers and edges
chain, impact               airborne sound through the row of them; impact sound from that
model, element, constants   the whole, its result, and every fitted number
uncertainty                 the standard deviations, and how far outside the tests a stack lies
predict, batch, anchoring   one build-up or many; a measurement in place of the prediction
assess                      a result for pages, with `explain` (what shapes the curves), `review`
                            (warnings), `optimism` (why a test may be worse) and `published` (other methods)
"""
