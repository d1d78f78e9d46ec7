"""Tools for working on ptsched."""
