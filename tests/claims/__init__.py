"""Reads a walkthrough as a sceptical student would, and checks what each step says.

It knows only the words of the steps, their public moves, and the public result.
"""

from claims import clusters, construction, proof
from claims.reader import CLAIMS, check_walkthrough

__all__ = ["CLAIMS", "check_walkthrough", "clusters", "construction", "proof"]
