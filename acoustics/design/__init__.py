"""A whole design: its file, its evaluation and its results.

design, file                the record, and its JSON; `_typed_copy` makes a found pair a typed one
evaluate                    the one way to its results
_demands                    which limits hold for a pair, in which direction
_checks, _batch_checks      a pair against them, and many versions of a pair at once
judgement, facade_judgement the verdicts; `_verdict_words` says them
_likes                      pairs and façades that differ only in their names
results                     all of it as JSON, with `_facade_json`; `_json_text` writes it
"""
