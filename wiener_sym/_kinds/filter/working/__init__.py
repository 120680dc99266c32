"""The worked solution of a Wiener filter, which starts in ``route.py``."""
