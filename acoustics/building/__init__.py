"""Elements in a building: rooms, junctions and flanking (ISO 12354-1 and -2), and façades (-3).

rooms, facade, opening      the records; `defaults` has a new pair's flanks
geometry, offsets           their sizes, and where a larger room runs on
junctions                   Kij of each flank
paths                       the formula of each path, with `in_situ`, `doors` and `floating`
path_energies               from elements and junctions to the energy of each path
path_batch                  many pairs' paths added up, with `german_method` beside them
transmission                that batch for pairs as they are designed
flanking                    one pair's result; `trust`, `advice` and `wording` put it in words
facade_insulation           a façade's result, on `envelope`, and the formula for its windows
"""
