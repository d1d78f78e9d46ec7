"""The search's inner loops, which Numba compiles. A call allocates nothing, and returns soon."""

from ptsched.search.loops import beam, holes, orders, simplex, tree
from ptsched.search.loops.jit import cache_home, load

__all__ = ["beam", "cache_home", "holes", "load", "orders", "simplex", "tree"]
