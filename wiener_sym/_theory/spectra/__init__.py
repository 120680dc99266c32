"""Correlations and spectra: what makes them valid, how filters change them, and their factorization."""
