"""Moved: import from `ptsched.formats.read`."""

from ptsched.formats.read import Choices

__all__ = ["Choices"]
