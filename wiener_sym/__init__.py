"""Exact Wiener filters."""
