"""A whole design: its file, its evaluation and its results.

design, file                the record, and its JSON
evaluate                    the one way to its results
_demands                    which limits hold for a pair, in which direction
_checks, _batch_checks      a pair against them, and many versions of a pair at once
judgement, facade_judgement the verdicts; `_verdict_words` says them
results                     all of it as JSON
"""
