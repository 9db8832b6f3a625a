"""The plan editor's server side. The browser draws and proposes changes; everything is judged here.

`findings` is what the browser gets (the verdicts by `judging`), `edits` what it sends,
and `pasted` and `pictures` what users bring.
"""
