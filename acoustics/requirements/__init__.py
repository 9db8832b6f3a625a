"""Sound insulation requirements, and verdicts against them.

descriptors                 which rating a limit is written in
_situations, _reading       the rooms that a limit is for, and how its rule is read
limits                      the records of a limit and a rule
countries, sets             the built-in rules, from the data files
verdicts                    one result against one limit; `_findable` bounds what is shown
"""
