"""Stage 1: bytes to text."""
