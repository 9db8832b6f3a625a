"""Sound insulation requirements, and verdicts against them.

descriptors                 which rating a limit is written in
situations, reading         the rooms that a limit is for, and how its rule is read
limits, facade_limits       the records of a limit and a rule
countries, sets             the built-in rules, from the data files
limit_values                from single numbers to the values that a limit is written in
verdicts                    the one judge of such values; `measurable` bounds what is shown
"""
