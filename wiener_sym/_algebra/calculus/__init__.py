"""Derivatives, series, limits and equations of formulas in parameters and named constants."""
