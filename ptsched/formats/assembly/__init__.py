"""Stage 5: the jobs of a file, on m machines, as an Instance or a checked schedule."""
