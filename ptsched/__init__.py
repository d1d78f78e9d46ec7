"""Parallel task scheduling: each job needs q of m machines for time p, and all should end early."""

from ptsched.errors import InputError
from ptsched.formats.read import read
from ptsched.generate import generate
from ptsched.instance import Instance
from ptsched.planning import plan
from ptsched.result import Result
from ptsched.solve import solve
from ptsched.steps import explain
from ptsched.steps.step import Step

__version__ = "1.1.0"
__all__ = [
    "InputError",
    "Instance",
    "Result",
    "Step",
    "explain",
    "generate",
    "plan",
    "read",
    "solve",
]
