"""Roots and the unit circle, and rational functions whose poles have their sides."""
