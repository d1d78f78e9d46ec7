"""Predict mode: questions to ask before a step, with every answer explained.

Each function sees the board as it is before the step. It gives None where no guess could be wrong.
"""
