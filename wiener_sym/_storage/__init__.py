"""Pickles: the format that is written, and the migration from the one before it."""
