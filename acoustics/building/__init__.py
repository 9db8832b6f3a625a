"""Elements in a building: rooms, junctions and flanking (ISO 12354-1 and -2), and façades (-3).

rooms, facade, _opening     the records; `defaults` has a new pair's flanks
geometry, _offsets          their sizes, and where a larger room runs on
junctions                   Kij of each flank
paths                       the formula of each path, with `in_situ`, `_doors` and `_floating`
transmission                many pairs through the formulas at once, with `_german_method` beside them
flanking                    one pair's result; `_trust`, `advice` and `wording` put it in words
facade_insulation           a façade's result, and the window that it needs
"""
