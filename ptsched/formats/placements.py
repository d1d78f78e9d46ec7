"""Moved: import from `ptsched.formats.read`."""

from ptsched.formats.read import read_schedule

__all__ = ["read_schedule"]
