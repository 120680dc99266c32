"""Transforms as they are worked by hand: brackets, roots, sides, partial fractions and tables of pairs."""
