"""From a floor plan to the rooms, pairs and façades that `evaluate` judges.

records                 the plan as the design file gives it; `details` has the kinds of junction
located                 every room where it stands, with the repeats of storeys
outlines                two outlines: the edges that face each other, and the area that they share
survey                  all rooms: who touches whom, and what lies behind each piece of wall
choices                 the build-up and the junction detail that hold at a place
stacked, beside, shell  pairs above one another, pairs side by side, and façades; `flanks` makes the records
notes                   what is wrong with the plan, and what is not judged
editing                 overrides set and taken back
find, found             the chain, and its result
"""
