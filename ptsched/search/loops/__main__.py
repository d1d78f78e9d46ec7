"""`python -m ptsched.search.loops` compiles the loops ahead of the first search."""

from ptsched.search.loops import load

load(may_compile=True)
