"""Exact numbers, polynomials, roots and their sides, and conditions on parameters."""
