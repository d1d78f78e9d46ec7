"""The algorithms. Each is a function from an Instance and Options to an Outcome."""
