"""Bytes to instances and schedules, and back.

Every reader ends in a Table of text cells, and `jobs.py` alone turns a Table into an Instance.
So all formats share their number rules, their limits and their error messages.
"""
