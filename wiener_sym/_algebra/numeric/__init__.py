"""Balls: numbers with a proved error bound, and the roots of polynomials as such numbers."""
