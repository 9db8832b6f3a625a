"""Finding the least change that meets a requirement, or what can be left out of a design that does.

anatomy                     the parts of a build-up, as a builder names them
improvements, savings       the `moves` that can be made on them
variants                    moves that go together, for a build-up, some junctions or the doors
space                       every combination of variants, and how well each does
front                       exploring that space, and its trade-off front
options                     a handful of really different ones; `aims` has the limits that they meet
project                     the search over a whole project, with the same moves
"""
