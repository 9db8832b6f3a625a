"""The search over a whole project, with or without a floor plan.

variables           junction details, typed flanks and openings, each with the values that it can take
space               these and the build-ups' moves as steps; a state is a set of steps
versions, paths     tables of predictions and junctions, and from them the paths of pairs in many states
pairs, facades      how far each falls short in a state
goals               both together, with what is remembered and what each may fall short by
climb               from state to state, towards one aim
changes             a state as a design and in words
options             the chain: each option is evaluated afresh, and what it leaves unfixed is named
"""
