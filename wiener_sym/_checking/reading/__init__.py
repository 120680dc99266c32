"""From what a student typed to an ``Answer``."""
