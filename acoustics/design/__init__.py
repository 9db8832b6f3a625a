"""A whole design: its file, its evaluation and its results.

design, file                    the record, and its JSON; `typed_copy` makes a found pair a typed one
evaluate, results, json_text    the one way to its results, and those as JSON data and text
judged, kind, kinds             what all that is judged gives; a kind of subject; and every such kind
alike, signatures               subjects that differ only in their names
rules, demands                  the rules of a design, and which of their limits hold for a pair
limit_tests, pair_checks        a batch of pairs against one limit, and one pair against a rule
judgement                       a pair's verdict, with `pair_words`, `pair_json` and `door_sizing`
facade_room, facade_checks      a room's façades against their limits
facade_judgement                a façade's verdict, with `facade_words`, `facade_json` and `window_sizing`
rated_file, tested              the ratings of a spectrum file; the built-in tested build-ups
"""
