"""The spectral factorization."""
