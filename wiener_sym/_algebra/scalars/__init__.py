"""Exact arithmetic: scalars in a field, polynomials over them, and rational functions."""
